package org.tacitstm.agent.internal.twin;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.tacitstm.internal.barrier.DirectBarriers;

/**
 * Decides where a direct twin checks the gate. Its loads are plain, and are confirmed together
 * before the next instruction that could show their values or go on for ever: a call, a store, an
 * allocation, a return or a backward jump. The JIT can then treat the code in between as it treats
 * the original, with conditional moves for instance.
 *
 * <p>An unconfirmed value can still make the JVM throw. Handlers and drivers confirm for that.
 */
final class ReadConfirmations {
  private final TwinCode code;
  private final Set<LabelNode> passed = new HashSet<>();
  private final Set<LabelNode> reachedUnconfirmed = new HashSet<>();
  private boolean unconfirmed;

  ReadConfirmations(TwinCode code) {
    this.code = code;
  }

  /** Must be given every instruction, in order, before it is translated. */
  void before(AbstractInsnNode instruction) {
    if (instruction instanceof LabelNode label) {
      passed.add(label);
      unconfirmed |= reachedUnconfirmed.contains(label);
      return;
    }
    int opcode = instruction.getOpcode();
    if (jumpsBack(instruction) || !isUnobservable(opcode)) {
      confirm();
    }
    if (unconfirmed) {
      reachedUnconfirmed.addAll(targets(instruction));
    }
    if (opcode == Opcodes.GOTO) {
      unconfirmed = false; // What follows is reached by jumps alone.
    }
  }

  void noteLoad() {
    unconfirmed = code.flavor == Flavor.DIRECT;
  }

  void confirm() {
    if (unconfirmed) {
      code.callWithAttempt(DirectBarriers.class, "confirmLoads", "", "V");
      unconfirmed = false;
    }
  }

  boolean jumpsBack(AbstractInsnNode instruction) {
    for (LabelNode target : targets(instruction)) {
      if (passed.contains(target)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isUnobservable(int opcode) {
    return opcode < Opcodes.LDC // No instruction at all, or a small constant.
        || (opcode >= Opcodes.ILOAD && opcode <= Opcodes.ASTORE) // Variables and array loads.
        || (opcode >= Opcodes.POP && opcode <= Opcodes.LOOKUPSWITCH) // Arithmetic and jumps.
        || opcode == Opcodes.GETFIELD
        || opcode == Opcodes.GETSTATIC
        || opcode == Opcodes.ARRAYLENGTH
        || opcode == Opcodes.CHECKCAST
        || opcode == Opcodes.INSTANCEOF
        // The monitor is private, or the attempt runs alone. No handler need cover its release.
        || opcode == Opcodes.MONITOREXIT
        || opcode == Opcodes.IFNULL
        || opcode == Opcodes.IFNONNULL;
  }

  private static List<LabelNode> targets(AbstractInsnNode instruction) {
    if (instruction instanceof JumpInsnNode jump) {
      return List.of(jump.label);
    } else if (instruction instanceof TableSwitchInsnNode table) {
      return with(table.labels, table.dflt);
    } else if (instruction instanceof LookupSwitchInsnNode lookup) {
      return with(lookup.labels, lookup.dflt);
    }
    return List.of();
  }

  private static List<LabelNode> with(List<LabelNode> cases, LabelNode byDefault) {
    List<LabelNode> all = new ArrayList<>(cases);
    all.add(byDefault);
    return all;
  }
}
