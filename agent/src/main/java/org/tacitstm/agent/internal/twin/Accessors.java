package org.tacitstm.agent.internal.twin;

import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Recognizes getters and setters: methods that store at most once, and cannot fail after that. They
 * call nothing, except to throw one of the usual exceptions. As nested transactions they never have
 * anything to undo, and so need no scope.
 */
public final class Accessors {
  private static final Set<String> USUAL_EXCEPTIONS =
      Set.of("java/lang/IllegalArgumentException", "java/lang/IllegalStateException");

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
          Failures.areImpossible(instruction)
              || (!hasStored && (stores || onlyLoads(opcode) || helpsToThrow(instruction)));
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

  private static boolean helpsToThrow(AbstractInsnNode instruction) {
    if (instruction instanceof TypeInsnNode type) {
      return type.getOpcode() == Opcodes.NEW && USUAL_EXCEPTIONS.contains(type.desc);
    }
    if (instruction instanceof MethodInsnNode call) {
      return call.name.equals("<init>")
          && USUAL_EXCEPTIONS.contains(call.owner)
          && takesNoObjects(call.desc);
    }
    if (instruction instanceof InvokeDynamicInsnNode call) {
      return call.bsm.getOwner().equals("java/lang/invoke/StringConcatFactory")
          && takesNoObjects(call.desc);
    }
    return instruction.getOpcode() == Opcodes.ATHROW
        || (instruction instanceof LdcInsnNode constant && constant.cst instanceof String);
  }

  /** Any object but a string would be asked for its text, which could write. */
  private static boolean takesNoObjects(String descriptor) {
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      if (parameter.getSort() >= Type.ARRAY && !parameter.equals(Type.getType(String.class))) {
        return false;
      }
    }
    return true;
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
