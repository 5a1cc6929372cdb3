package org.tacitstm.agent.internal.twin;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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
 * before the next instruction that could show their values, such as the making of an array. Loops,
 * and methods that make several calls, check in order to end. The JIT can then treat the code in
 * between as it treats the original, with conditional moves for instance.
 *
 * <p>Unconfirmed values pass between twins, as arguments and as results. A call confirms them if it
 * leads anywhere else or may recurse, which is known once it is linked, and a driver confirms what
 * is left. They can also make the JVM throw, so handlers confirm too.
 */
final class ReadConfirmations {
  private final TwinCode code;
  private final Set<LabelNode> passed = new HashSet<>();
  private final Set<LabelNode> reachedUnconfirmed = new HashSet<>();

  /** By the label at which each starts. */
  private final Map<LabelNode, Loop> loops = new HashMap<>();

  private boolean unconfirmed;

  /** The variable in which the loading loops count their steps. */
  private int loopSteps;

  private enum Loop {
    /** Loads nothing, and so needs no check if it is entered confirmed. */
    QUIET,
    /** May be entered unconfirmed, and is only kept from running for ever. */
    LOADING,
    /** May be entered unconfirmed, and ends soon whatever it loads. */
    LIMITED
  }

  ReadConfirmations(TwinCode code) {
    this.code = code;
  }

  /** Precedes the first instruction. */
  void enter(InsnList body, LoopGuards counted) {
    noteLoad();
    int loads = 0;
    int calls = 0;
    boolean callsInLoop = false;
    Map<LabelNode, Integer> callsBefore = new HashMap<>();
    Map<LabelNode, Integer> loadsBefore = new HashMap<>();
    for (AbstractInsnNode instruction : body) {
      if (instruction instanceof LabelNode label) {
        loadsBefore.put(label, loads);
        callsBefore.put(label, calls);
      } else if (mayLoad(instruction.getOpcode())) {
        loads++;
        calls += mayCallTwin(instruction) ? 1 : 0;
      } else if (instruction instanceof JumpInsnNode jump) {
        Integer atTarget = loadsBefore.get(jump.label);
        if (atTarget != null) {
          Loop loading = counted.isLimited(jump.label) ? Loop.LIMITED : Loop.LOADING;
          loops.put(
              jump.label, atTarget == loads && loading == Loop.LOADING ? Loop.QUIET : loading);
          callsInLoop |= callsBefore.getOrDefault(jump.label, calls) != calls;
        }
      }
    }
    if (code.flavor == Flavor.DIRECT && loops.containsValue(Loop.LOADING)) {
      loopSteps = code.newZeroVariable();
    }
    if (code.flavor == Flavor.DIRECT && (calls > 1 || callsInLoop)) {
      code.callWithAttempt(DirectBarriers.class, "limitCalls", "", "V");
    }
  }

  /**
   * Must be given every instruction, in order, before it is translated. Stores must also call
   * {@link #beforeStore}.
   */
  void before(AbstractInsnNode instruction) {
    if (instruction instanceof LabelNode label) {
      if (loops.get(label) == Loop.QUIET) {
        confirm();
      } else if (loops.containsKey(label)) {
        noteLoad();
      }
      passed.add(label);
      unconfirmed |= reachedUnconfirmed.contains(label);
      return;
    }
    int opcode = instruction.getOpcode();
    if (repeats(instruction, Loop.LIMITED)) {
      unconfirmed = false; // What follows is reached by jumps alone.
    } else if (unconfirmed && repeats(instruction, Loop.LOADING)) {
      code.visitVarInsn(Opcodes.ILOAD, loopSteps);
      code.callWithAttempt(DirectBarriers.class, "limitLoop", "I", "I");
      code.visitVarInsn(Opcodes.ISTORE, loopSteps);
    } else if (jumpsBack(instruction) || !(isUnobservable(instruction) || isStore(opcode))) {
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

  /** Precedes a store that goes through these barriers. */
  void beforeStore(Class<?> barriers) {
    // A direct store confirms by taking the gate, unless its object is new and so shows nothing.
    if (barriers != DirectBarriers.class) {
      confirm();
    }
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

  private boolean repeats(AbstractInsnNode instruction, Loop kind) {
    return instruction instanceof JumpInsnNode jump
        && passed.contains(jump.label)
        && loops.get(jump.label) == kind;
  }

  private static boolean mayCallTwin(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        && !call.owner.equals("java/lang/Math")
        && !(call.owner.equals("java/lang/Object") && call.name.equals("<init>"));
  }

  private static boolean isStore(int opcode) {
    return opcode == Opcodes.PUTFIELD || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE);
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
        || opcode == Opcodes.NEW
        || opcode == Opcodes.ARRAYLENGTH
        || opcode == Opcodes.CHECKCAST
        || opcode == Opcodes.INSTANCEOF
        // The monitor is private, or the attempt runs alone. No handler need cover its release.
        || opcode == Opcodes.MONITOREXIT
        || opcode == Opcodes.IFNULL
        || opcode == Opcodes.IFNONNULL;
  }

  static List<LabelNode> targets(AbstractInsnNode instruction) {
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
