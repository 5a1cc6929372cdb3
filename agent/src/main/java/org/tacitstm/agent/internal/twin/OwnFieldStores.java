package org.tacitstm.agent.internal.twin;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.VarInsnNode;
import org.tacitstm.agent.internal.classfile.MethodInfo;

/**
 * Recognizes a constructor's {@code this.field = variable} and {@code this.field = constant}. The
 * object was created in the scope that runs the constructor, so such a store needs no barrier.
 */
final class OwnFieldStores {
  private final boolean firstVariableIsNew;

  OwnFieldStores(MethodInfo method, InsnList body) {
    firstVariableIsNew = method.isConstructor() && !reassignsThis(body);
  }

  boolean contains(FieldInsnNode store) {
    // Nothing can jump in between, since a label would be a node of its own.
    AbstractInsnNode value = store.getPrevious();
    return firstVariableIsNew
        && store.getOpcode() == Opcodes.PUTFIELD
        && value != null
        && value.getOpcode() >= Opcodes.ACONST_NULL
        && value.getOpcode() <= Opcodes.ALOAD
        && isOnFirstVariable(value.getPrevious(), Opcodes.ALOAD);
  }

  static boolean reassignsThis(InsnList body) {
    for (AbstractInsnNode instruction : body) {
      if (isOnFirstVariable(instruction, Opcodes.ASTORE)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isOnFirstVariable(@Nullable AbstractInsnNode instruction, int opcode) {
    return instruction instanceof VarInsnNode variable
        && variable.getOpcode() == opcode
        && variable.var == 0;
  }
}
