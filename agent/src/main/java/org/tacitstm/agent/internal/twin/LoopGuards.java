package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.internal.barrier.LoopBarriers;
import org.tacitstm.internal.log.UndoLog;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Moves the barriers of a {@link CountedLoop} ahead of it. Its steady fields are loaded once, and
 * the ranges that it sweeps are saved or locked at once. What is left is a loop that the JIT
 * unrolls and vectorizes as it would the original.
 */
final class LoopGuards implements CountedLoop.Fields {
  /** Fewer are cheaper one by one. */
  private static final int FEWEST_STORES = 8;

  private final TwinCode code;
  private final TwinWriter writer;
  private Map<LabelNode, CountedLoop> loops = Map.of();

  /** By steady load or by sweep: the variable with the value, or with the array that is open. */
  private final Map<AbstractInsnNode, Integer> variables = new HashMap<>();

  /** The steady loads that have been made ahead of their loops. */
  private final Map<AbstractInsnNode, Integer> loaded = new HashMap<>();

  LoopGuards(TwinCode code, TwinWriter writer) {
    this.code = code;
    this.writer = writer;
  }

  void declare(MethodNode body) {
    loops = CountedLoop.in(body, this);
    for (CountedLoop loop : loops.values()) {
      for (FieldInsnNode load : loop.steadyFields) {
        variables.put(load, isInt(load) ? code.newZeroVariable() : code.newNullVariable());
      }
      for (AbstractInsnNode access : loop.sweeps.keySet()) {
        if (code.flavor == Flavor.LOCKING || CountedLoop.isElementStore(access.getOpcode())) {
          variables.put(access, code.newNullVariable());
        }
      }
    }
  }

  /** Tells whether the loop at a label ends soon by itself, even on an inconsistent view. */
  boolean isLimited(LabelNode header) {
    CountedLoop loop = loops.get(header);
    return loop != null && loop.isLimitedByAnArray;
  }

  /** Returns the variable with the array for which an access needs no barrier, if it has one. */
  @Nullable Integer arrayOpenedFor(AbstractInsnNode access) {
    return variables.get(access);
  }

  /** Stands for a field load that has been made ahead of its loop. Returns false if it has not. */
  boolean replaces(FieldInsnNode load) {
    Integer variable = loaded.get(load);
    if (variable == null) {
      return false;
    }
    if (load.getOpcode() == Opcodes.GETFIELD) {
      code.pop();
    }
    code.visitVarInsn(isInt(load) ? Opcodes.ILOAD : Opcodes.ALOAD, variable);
    return true;
  }

  /** Precedes every label. */
  void before(LabelNode label) {
    CountedLoop loop = loops.get(label);
    if (loop == null) {
      return;
    }
    if (label.getNext() instanceof LineNumberNode number) {
      Label here = new Label();
      code.mark(here);
      code.visitLineNumber(number.line, here);
    }
    for (FieldInsnNode load : loop.steadyFields) {
      if (load.getOpcode() == Opcodes.GETFIELD) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
      }
      writer.translateMarked(load);
      int variable = variables.getOrDefault(load, -1);
      code.visitVarInsn(isInt(load) ? Opcodes.ISTORE : Opcodes.ASTORE, variable);
      loaded.put(load, variable);
    }
    // Stores first, so that a range which is also read gets its write locks at once.
    openSweeps(loop, true);
    openSweeps(loop, false);
  }

  @Override
  public boolean isPlain(FieldInsnNode access) {
    FieldInfo field = resolved(access);
    return field != null
        && !field.isVolatile()
        && !field.isUntracked()
        && field.isStatic() == (access.getOpcode() < Opcodes.GETFIELD)
        && JdkInternals.isInitialized(field.owner().type());
  }

  @Override
  public boolean mayChangeOthers(FieldInsnNode access) {
    FieldInfo field = resolved(access);
    return field != null
        && (field.isVolatile()
            || (field.isStatic() && !JdkInternals.isInitialized(field.owner().type())));
  }

  private @Nullable FieldInfo resolved(FieldInsnNode access) {
    try {
      return Resolver.field(ClassInfo.load(access.owner, code.host()), access.name, access.desc);
    } catch (LinkageError forTheInstructionToThrow) {
      return null;
    }
  }

  private void openSweeps(CountedLoop loop, boolean stores) {
    int bound = code.firstScratchSlot();
    boolean boundIsKnown = false;
    for (Map.Entry<AbstractInsnNode, CountedLoop.Sweep> sweep : loop.sweeps.entrySet()) {
      Integer variable = variables.get(sweep.getKey());
      int opcode = sweep.getKey().getOpcode();
      if (variable != null && CountedLoop.isElementStore(opcode) == stores) {
        if (!boundIsKnown) {
          compute(loop.bound, false);
          if (stores) {
            checkReaches(loop);
          }
          code.visitVarInsn(Opcodes.ISTORE, bound);
          boundIsKnown = true;
        }
        pushStart(sweep.getValue(), loop);
        code.visitVarInsn(Opcodes.ILOAD, bound);
        code.iconst(TwinWriter.elementKind(opcode));
        if (stores) {
          boolean maySkip =
              code.flavor == Flavor.DIRECT && AccessGuards.isOftenSilent(sweep.getKey());
          code.iconst(maySkip ? UndoLog.SHORTEST_COPIED_RANGE : FEWEST_STORES);
          code.callWithAttempt(LoopBarriers.class, "openToWrite", OBJECT + "IIIII", OBJECT);
        } else {
          code.callWithAttempt(LoopBarriers.class, "openToRead", OBJECT + "IIII", OBJECT);
        }
        code.visitVarInsn(Opcodes.ASTORE, variable);
      }
    }
  }

  /** Replaces the bound on the stack by one that opens nothing, if an access would throw. */
  private void checkReaches(CountedLoop loop) {
    for (CountedLoop.Reach reach : loop.reaches) {
      pushStart(reach.first(), loop);
      code.iconst(reach.rises() ? 1 : 0);
      code.iconst(TwinWriter.elementKind(reach.opcode()));
      code.call(LoopBarriers.class, "boundIfWithin", "(I" + OBJECT + "IIZI)I");
    }
  }

  private void pushStart(CountedLoop.Sweep sweep, CountedLoop loop) {
    compute(sweep.array(), true);
    compute(sweep.index(), false);
    code.visitVarInsn(Opcodes.ILOAD, code.slot(loop.counter));
  }

  /** An array is only guessed, so as to throw nothing early. Each access checks the guess. */
  private void compute(List<AbstractInsnNode> steps, boolean asGuess) {
    for (AbstractInsnNode step : steps) {
      if (asGuess && step.getOpcode() == Opcodes.AALOAD) {
        code.callWithAttempt(LoopBarriers.class, "guessRow", OBJECT + "I", OBJECT);
      } else {
        writer.translateMarked(step);
      }
    }
  }

  private static boolean isInt(FieldInsnNode load) {
    return load.desc.equals("I");
  }
}
