package org.tacitstm.agent.internal.twin;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Recognizes the probes that JaCoCo has put in a method. They stay plain stores: tracked, they
 * would make every transaction a writer, and undoing one would undo its coverage.
 */
final class CoverageProbes {
  private static final int NONE = -1;

  /** The variable that holds the array of probes. */
  private final int variable;

  CoverageProbes(MethodNode body) {
    AbstractInsnNode instruction = body.instructions.getFirst();
    while (instruction != null && !fetchesProbes(instruction)) {
      instruction = instruction.getNext();
    }
    while (instruction != null && instruction.getOpcode() != Opcodes.ASTORE) {
      instruction = instruction.getNext();
    }
    variable = instruction instanceof VarInsnNode store ? store.var : NONE;
  }

  boolean loadsProbes(@Nullable AbstractInsnNode instruction) {
    return instruction instanceof VarInsnNode load
        && load.getOpcode() == Opcodes.ALOAD
        && load.var == variable;
  }

  /** A probe is: load the array, push an index, push true, store. */
  boolean isProbe(AbstractInsnNode store) {
    if (variable == NONE || store.getOpcode() != Opcodes.BASTORE) {
      return false;
    }
    AbstractInsnNode first = store;
    for (int i = 0; i < 3 && first != null; i++) {
      first = first.getPrevious();
    }
    return loadsProbes(first);
  }

  private static boolean fetchesProbes(AbstractInsnNode instruction) {
    return (instruction instanceof MethodInsnNode call && call.name.equals("$jacocoInit"))
        || (instruction instanceof LdcInsnNode load
            && load.cst instanceof ConstantDynamic constant
            && constant.getName().equals("$jacocoData"));
  }
}
