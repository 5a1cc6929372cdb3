package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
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
  /** A shorter loop is cheaper with a barrier at each step. */
  private static final int FEWEST_STEPS = 8;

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
        variables.put(
            load, CountedLoop.isInt(load) ? code.newZeroVariable() : code.newNullVariable());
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
    code.visitVarInsn(CountedLoop.isInt(load) ? Opcodes.ILOAD : Opcodes.ALOAD, variable);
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
      code.visitVarInsn(CountedLoop.isInt(load) ? Opcodes.ISTORE : Opcodes.ASTORE, variable);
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
    Map<AbstractInsnNode, Integer> opened = new LinkedHashMap<>();
    int fewestSteps = code.flavor == Flavor.DIRECT ? UndoLog.SHORTEST_COPIED_RANGE : FEWEST_STEPS;
    for (AbstractInsnNode access : loop.sweeps.keySet()) {
      Integer variable = variables.get(access);
      if (variable != null && CountedLoop.isElementStore(access.getOpcode()) == stores) {
        opened.put(access, variable);
        fewestSteps = AccessGuards.isOftenSilent(access) ? fewestSteps : FEWEST_STEPS;
        code.aconst(null);
        code.visitVarInsn(Opcodes.ASTORE, variable);
      }
    }
    if (opened.isEmpty()) {
      return;
    }
    int bound = code.firstScratchSlot();
    Label done = new Label();
    compute(loop.bound, false);
    code.dup();
    code.visitVarInsn(Opcodes.ISTORE, bound);
    code.visitVarInsn(Opcodes.ILOAD, code.slot(loop.counter));
    code.sub(Type.INT_TYPE);
    code.iconst(fewestSteps);
    code.ificmplt(done);
    if (stores) {
      code.visitVarInsn(Opcodes.ILOAD, bound);
      checkReaches(loop);
      code.visitVarInsn(Opcodes.ISTORE, bound);
    }
    for (Map.Entry<AbstractInsnNode, Integer> sweep : opened.entrySet()) {
      pushStart(Objects.requireNonNull(loop.sweeps.get(sweep.getKey())), loop);
      code.visitVarInsn(Opcodes.ILOAD, bound);
      code.iconst(TwinWriter.elementKind(sweep.getKey().getOpcode()));
      String barrier = stores ? "openToWrite" : "openToRead";
      code.callWithAttempt(LoopBarriers.class, barrier, OBJECT + "IIII", OBJECT);
      code.visitVarInsn(Opcodes.ASTORE, sweep.getValue());
    }
    code.mark(done);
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
      } else if (asGuess && step.getOpcode() == Opcodes.GETFIELD && !loaded.containsKey(step)) {
        Label guessed = new Label();
        code.dup();
        code.ifnull(guessed);
        writer.translateMarked(step);
        code.mark(guessed);
      } else {
        writer.translateMarked(step);
      }
    }
  }
}
