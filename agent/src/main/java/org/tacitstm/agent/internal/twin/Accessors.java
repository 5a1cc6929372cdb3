package org.tacitstm.agent.internal.twin;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Recognizes getters and setters: methods that call nothing, and cannot fail once they have stored.
 * As nested transactions they never have anything to undo, and so need no scope.
 */
public final class Accessors {
  private Accessors() {}

  public static boolean include(MethodNode body) {
    boolean hasStored = false;
    for (AbstractInsnNode instruction : body.instructions) {
      int opcode = instruction.getOpcode();
      if (opcode < 0 || (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN)) {
        continue;
      }
      boolean stores = CountedLoop.isFieldStore(opcode) || CountedLoop.isElementStore(opcode);
      boolean allowed =
          Failures.areImpossible(instruction) || (!hasStored && (stores || onlyLoads(opcode)));
      if (!allowed || jumpsBack(instruction, body)) {
        return false;
      }
      hasStored |= stores;
    }
    return body.tryCatchBlocks.isEmpty() && (body.access & Opcodes.ACC_SYNCHRONIZED) == 0;
  }

  private static boolean onlyLoads(int opcode) {
    return opcode == Opcodes.GETFIELD
        || opcode == Opcodes.GETSTATIC
        || opcode == Opcodes.ARRAYLENGTH
        || opcode == Opcodes.CHECKCAST
        || CountedLoop.isElementLoad(opcode);
  }

  private static boolean jumpsBack(AbstractInsnNode instruction, MethodNode body) {
    for (LabelNode target : ReadConfirmations.targets(instruction)) {
      if (body.instructions.indexOf(target) < body.instructions.indexOf(instruction)) {
        return true;
      }
    }
    return false;
  }
}
