package org.tacitstm.agent.internal.twin;

import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Which instructions can throw, as far as they and the one before them show. */
final class Failures {
  private static final Set<String> TOTAL_IN_MATH =
      Set.of(
          "abs atan atan2 ceil cos exp floor fma hypot log max min pow rint round signum sin sqrt tanh"
              .split(" "));

  private Failures() {}

  static boolean areImpossible(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      return call.owner.equals("java/lang/Math") && TOTAL_IN_MATH.contains(call.name);
    }
    return switch (opcode) {
      case Opcodes.IDIV, Opcodes.IREM, Opcodes.LDIV, Opcodes.LREM ->
          isNumber(instruction.getPrevious()) && !isZero(instruction.getPrevious());
      case Opcodes.LDC -> isNumber(instruction);
      case Opcodes.IFNULL, Opcodes.IFNONNULL -> true;
      default ->
          opcode <= Opcodes.GOTO // Constants, variables, arithmetic and jumps.
              && !CountedLoop.isElementLoad(opcode)
              && !CountedLoop.isElementStore(opcode);
    };
  }

  /** Tells whether an access may throw {@code ArrayStoreException}. */
  static boolean mayRefuseItsValue(AbstractInsnNode access) {
    return access.getOpcode() == Opcodes.AASTORE
        && access.getPrevious().getOpcode() != Opcodes.ACONST_NULL;
  }

  /** Tells whether an instruction pushes a constant number. */
  static boolean isNumber(AbstractInsnNode instruction) {
    return instruction instanceof LdcInsnNode constant
        ? constant.cst instanceof Number
        : instruction.getOpcode() >= Opcodes.ICONST_M1 && instruction.getOpcode() <= Opcodes.SIPUSH;
  }

  private static boolean isZero(AbstractInsnNode number) {
    if (number instanceof LdcInsnNode constant) {
      return ((Number) constant.cst).longValue() == 0;
    }
    return number instanceof IntInsnNode small
        ? small.operand == 0
        : number.getOpcode() == Opcodes.ICONST_0 || number.getOpcode() == Opcodes.LCONST_0;
  }
}
