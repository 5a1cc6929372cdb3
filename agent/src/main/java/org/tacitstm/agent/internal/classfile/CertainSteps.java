package org.tacitstm.agent.internal.classfile;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

/**
 * The instructions that a method is certain to run from some point on, unless a call throws. It may
 * leave some out.
 *
 * @param mayReturn false if the method is certain to end in a {@code throw}
 */
public record CertainSteps(List<AbstractInsnNode> instructions, boolean mayReturn) {

  /** Scans forward. An instruction is certain if no jump met so far leads past it. */
  public static CertainSteps from(InsnList code, int start) {
    List<AbstractInsnNode> certain = new ArrayList<>();
    BitSet reached = new BitSet();
    BitSet scanned = new BitSet();
    reached.set(start);
    int farthest = start;
    for (int at = start; at >= 0; at = reached.nextSetBit(0)) {
      AbstractInsnNode instruction = code.get(at);
      int opcode = instruction.getOpcode();
      boolean isCertain = at >= farthest && reached.cardinality() == 1;
      if (opcode == Opcodes.ATHROW || (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN)) {
        return new CertainSteps(certain, opcode != Opcodes.ATHROW || !isCertain);
      }
      if (isCertain) {
        certain.add(instruction);
      }
      scanned.set(at);
      List<LabelNode> targets = targets(instruction);
      for (LabelNode target : targets) {
        reached.set(code.indexOf(target));
      }
      boolean fallsThrough =
          targets.isEmpty() || (instruction instanceof JumpInsnNode && opcode != Opcodes.GOTO);
      if (fallsThrough && at + 1 < code.size()) {
        reached.set(at + 1);
      }
      reached.andNot(scanned);
      farthest = Math.max(farthest, reached.length() - 1);
    }
    return new CertainSteps(certain, false);
  }

  private static List<LabelNode> targets(AbstractInsnNode instruction) {
    List<LabelNode> targets = new ArrayList<>();
    if (instruction instanceof JumpInsnNode jump) {
      targets.add(jump.label);
    } else if (instruction instanceof TableSwitchInsnNode table) {
      targets.add(table.dflt);
      targets.addAll(table.labels);
    } else if (instruction instanceof LookupSwitchInsnNode lookup) {
      targets.add(lookup.dflt);
      targets.addAll(lookup.labels);
    }
    return targets;
  }
}
