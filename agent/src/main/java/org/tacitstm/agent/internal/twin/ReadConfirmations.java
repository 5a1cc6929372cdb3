package org.tacitstm.agent.internal.twin;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.tacitstm.internal.barrier.DirectBarriers;

/**
 * Decides where a direct twin checks the gate. Its loads are plain, and are confirmed together
 * before the next instruction that could show their values or go on for ever: a store, an
 * allocation or a backward jump. The JIT can then treat the code in between as it treats the
 * original, with conditional moves for instance.
 *
 * <p>Unconfirmed values pass between twins, as arguments and as results. A call confirms them if it
 * leads anywhere else or may recurse, which is known once it is linked, and a driver confirms what
 * is left. They can also make the JVM throw, so handlers confirm too.
 */
final class ReadConfirmations {
  private final TwinCode code;
  private final Set<LabelNode> passed = new HashSet<>();
  private final Set<LabelNode> reachedUnconfirmed = new HashSet<>();

  /** The starts of loops that load nothing, and so need no check if they are entered confirmed. */
  private final Set<LabelNode> quietLoops = new HashSet<>();

  private final Set<LabelNode> loops = new HashSet<>();

  private boolean unconfirmed;

  ReadConfirmations(TwinCode code) {
    this.code = code;
  }

  void enter(InsnList body) {
    noteLoad();
    Set<LabelNode> earlier = new HashSet<>();
    Set<LabelNode> sinceLastLoad = new HashSet<>();
    for (AbstractInsnNode instruction : body) {
      if (instruction instanceof LabelNode label) {
        earlier.add(label);
        sinceLastLoad.add(label);
      } else if (mayLoad(instruction.getOpcode())) {
        sinceLastLoad.clear();
      } else if (instruction instanceof JumpInsnNode jump && sinceLastLoad.contains(jump.label)) {
        quietLoops.add(jump.label);
      } else if (instruction instanceof JumpInsnNode jump && earlier.contains(jump.label)) {
        loops.add(jump.label);
      }
    }
  }

  /** Must be given every instruction, in order, before it is translated. */
  void before(AbstractInsnNode instruction) {
    if (instruction instanceof LabelNode label) {
      if (quietLoops.contains(label)) {
        confirm();
      } else if (loops.contains(label)) {
        noteLoad();
      }
      passed.add(label);
      unconfirmed |= reachedUnconfirmed.contains(label);
      return;
    }
    int opcode = instruction.getOpcode();
    if (unconfirmed
        && instruction instanceof JumpInsnNode jump
        && passed.contains(jump.label)
        && loops.contains(jump.label)
        && !quietLoops.contains(jump.label)) {
      code.callWithAttempt(DirectBarriers.class, "limitLoop", "", "V");
    } else if (jumpsBack(instruction) || !isUnobservable(instruction)) {
      confirm();
    }
    if (unconfirmed) {
      reachedUnconfirmed.addAll(targets(instruction));
    }
    if (opcode == Opcodes.GOTO || (opcode >= Opcodes.TABLESWITCH && opcode <= Opcodes.RETURN)) {
      unconfirmed = false; // What follows is reached by jumps alone.
    }
  }

  /** Follows a load, or a call, which may have made some. */
  void noteLoad() {
    unconfirmed = code.flavor == Flavor.DIRECT;
  }

  boolean arePending() {
    return unconfirmed;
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

  private static boolean mayLoad(int opcode) {
    return (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
        || (opcode >= Opcodes.GETSTATIC && opcode <= Opcodes.INVOKEDYNAMIC);
  }

  private static boolean isUnobservable(AbstractInsnNode instruction) {
    if (instruction instanceof LdcInsnNode constant) {
      return constant.cst instanceof Number || constant.cst instanceof String;
    }
    int opcode = instruction.getOpcode();
    return opcode < Opcodes.LDC // No instruction at all, or a small constant.
        || (opcode >= Opcodes.ILOAD && opcode <= Opcodes.ASTORE) // Variables and array loads.
        || (opcode >= Opcodes.POP && opcode <= Opcodes.RETURN) // Arithmetic, jumps, returns.
        || instruction instanceof MethodInsnNode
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
