package org.tacitstm.agent.internal.twin;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * An innermost loop of the form {@code for (...; i < bound; i++)}, with no calls and no other way
 * out. Which elements it will access is known before it starts, so one barrier can serve for all.
 */
final class CountedLoop {
  /**
   * An access to {@code array[index]}, where the array stays the same and the index rises by one at
   * each step. Both are given as the instructions that compute them.
   */
  record Sweep(List<AbstractInsnNode> array, List<AbstractInsnNode> index) {}

  /** Any access whose array and index can be computed ahead, and whether its index rises. */
  record Reach(Sweep first, int opcode, boolean rises) {}

  /** What the analysis cannot see in the code itself. */
  interface Fields {
    /** Tells whether an access is an ordinary one, with nothing left to resolve or initialize. */
    boolean isPlain(FieldInsnNode access);

    /** Tells whether an access may run an initializer, or show what another thread has written. */
    boolean mayChangeOthers(FieldInsnNode access);
  }

  final LabelNode header;
  final int counter;

  /** Computes the bound. Set once the loop's test has been read. */
  List<AbstractInsnNode> bound = List.of();

  /** Loads of static fields, and of fields of {@code this}, that give one value at every step. */
  final Set<FieldInsnNode> steadyFields = new LinkedHashSet<>();

  /**
   * By instruction. A store is here only if it runs at every step, and the loop is sure to finish
   * once its {@link #reaches} are within their arrays. Undoing a store that never ran could erase
   * an ordinary thread's.
   */
  final Map<AbstractInsnNode, Sweep> sweeps = new LinkedHashMap<>();

  final List<Reach> reaches = new ArrayList<>();

  /** Some array is accessed at every step, so its length limits the steps. */
  boolean isLimitedByAnArray;

  private final Set<AbstractInsnNode> mayThrow = new HashSet<>();
  private final Set<Integer> assigned = new HashSet<>();
  private final Set<String> storedFields = new HashSet<>();
  private boolean storesReferenceElements;
  private boolean fieldsMayChange;

  private CountedLoop(LabelNode header, int counter) {
    this.header = header;
    this.counter = counter;
  }

  /** Finds such loops, by their headers. */
  static Map<LabelNode, CountedLoop> in(MethodNode body, Fields fields) {
    Map<LabelNode, CountedLoop> loops = new HashMap<>();
    InsnList code = body.instructions;
    for (AbstractInsnNode instruction : code) {
      if (instruction.getOpcode() == Opcodes.GOTO
          && instruction instanceof JumpInsnNode back
          && code.indexOf(back.label) < code.indexOf(back)
          && back.getPrevious() instanceof IincInsnNode step
          && step.incr == 1) {
        CountedLoop loop = new CountedLoop(back.label, step.var);
        if (loop.hasTheShape(body, back) && loop.follow(body, back, fields)) {
          loops.put(back.label, loop);
        }
      }
    }
    return loops;
  }

  private boolean hasTheShape(MethodNode body, JumpInsnNode back) {
    int exits = 0;
    boolean usesArrays = false;
    for (AbstractInsnNode at = header; at != back.getPrevious(); at = at.getNext()) {
      int opcode = at.getOpcode();
      if (at instanceof JumpInsnNode jump) {
        boolean staysInside = isBetween(body, jump.label, at, back);
        exits += staysInside ? 0 : 1;
      } else if (at instanceof IincInsnNode increment) {
        assigned.add(increment.var);
      } else if (at instanceof VarInsnNode variable && opcode >= Opcodes.ISTORE) {
        assigned.add(variable.var);
      } else if (at instanceof FieldInsnNode field && isFieldStore(opcode)) {
        storedFields.add(field.name);
      } else if (leavesTheLoop(at)) {
        return false;
      }
      storesReferenceElements |= opcode == Opcodes.AASTORE;
      usesArrays |= isElementLoad(opcode) || isElementStore(opcode);
    }
    return usesArrays && exits == 1 && !assigned.contains(counter) && !isEnteredAside(body, back);
  }

  private static boolean leavesTheLoop(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      return !call.owner.equals("java/lang/Math") || call.name.equals("random");
    }
    return (opcode >= Opcodes.TABLESWITCH && opcode <= Opcodes.RETURN)
        || opcode == Opcodes.INVOKEDYNAMIC
        || opcode == Opcodes.NEW // It may run an initializer.
        || opcode == Opcodes.ATHROW
        || opcode == Opcodes.MONITORENTER
        || opcode == Opcodes.MONITOREXIT;
  }

  /** Tells whether the loop can be reached other than from the instruction before it. */
  private boolean isEnteredAside(MethodNode body, JumpInsnNode back) {
    for (TryCatchBlockNode block : body.tryCatchBlocks) {
      if (isBetween(body, block.handler, header, back)
          || isBetween(body, block.start, header, back)
          || isBetween(body, block.end, header, back)) {
        return true;
      }
    }
    for (AbstractInsnNode instruction : body.instructions) {
      for (LabelNode target : ReadConfirmations.targets(instruction)) {
        if (isBetween(body, target, header, back) && !isBetween(body, instruction, header, back)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Runs the loop's body once on terms. Returns false if its test is not the expected one. */
  private boolean follow(MethodNode body, JumpInsnNode back, Fields fields) {
    for (AbstractInsnNode at = header; at != back; at = at.getNext()) {
      fieldsMayChange |= at instanceof FieldInsnNode access && fields.mayChangeOthers(access);
    }
    Terms terms = new Terms(fields, isThisSteady(body));
    Map<LabelNode, Frame<BasicValue>> atTargets = new HashMap<>();
    // Desugaring may have added variables and deepened the stack, but not in a loop without calls.
    Frame<BasicValue> frame = new Frame<>(body.maxLocals, body.maxStack);
    for (int local = 0; local < body.maxLocals; local++) {
      frame.setLocal(local, BasicValue.UNINITIALIZED_VALUE);
    }
    boolean reachable = true;
    try {
      for (AbstractInsnNode at = header; at != back; at = at.getNext()) {
        Frame<BasicValue> jumpedTo = at instanceof LabelNode label ? atTargets.remove(label) : null;
        if (jumpedTo != null) {
          frame = reachable ? merged(jumpedTo, frame, terms) : jumpedTo;
          reachable = true;
        }
        if (at.getOpcode() < 0 || !reachable) {
          continue;
        }
        if (at instanceof JumpInsnNode && bound.isEmpty()) {
          if (!readTest(at, frame) || isBetween(body, ((JumpInsnNode) at).label, header, back)) {
            return false;
          }
          frame.execute(at, terms);
          continue;
        }
        if (isElementLoad(at.getOpcode()) || isElementStore(at.getOpcode())) {
          noteElementAccess(at, frame, !bound.isEmpty() && atTargets.isEmpty());
        } else if (!terms.cannotThrow(at, frame)) {
          mayThrow.add(at);
        }
        frame.execute(at, terms);
        if (at instanceof JumpInsnNode jump) {
          atTargets.put(jump.label, merged(new Frame<>(frame), atTargets.get(jump.label), terms));
          reachable = jump.getOpcode() != Opcodes.GOTO;
        }
      }
    } catch (AnalyzerException | IndexOutOfBoundsException operandsFromBeforeTheLoop) {
      return false;
    }
    for (Reach reach : reaches) {
      // Where a load on the way to an array would throw, the guess is null and nothing is opened.
      reach.first().array().forEach(mayThrow::remove);
    }
    // The bound is computed ahead, and throws there if it ever does.
    if (!bound.containsAll(mayThrow)) {
      for (AbstractInsnNode access : List.copyOf(sweeps.keySet())) {
        if (isElementStore(access.getOpcode())) {
          sweeps.remove(access);
        }
      }
    }
    return !bound.isEmpty();
  }

  private boolean readTest(AbstractInsnNode test, Frame<BasicValue> frame) {
    if (test.getOpcode() == Opcodes.IF_ICMPGE
        && frame.getStackSize() == 2
        && frame.getStack(0) instanceof Term left
        && left.rises
        && left.steps.size() == 1
        && frame.getStack(1) instanceof Term right
        && !right.rises) {
      bound = right.steps;
    }
    return !bound.isEmpty();
  }

  private void noteElementAccess(
      AbstractInsnNode access, Frame<BasicValue> frame, boolean atEveryStep) {
    boolean isStore = isElementStore(access.getOpcode());
    int arrayAt = frame.getStackSize() - (isStore ? 3 : 2);
    Sweep first = null;
    if (!bound.isEmpty()
        && frame.getStack(arrayAt) instanceof Term array
        && frame.getStack(arrayAt + 1) instanceof Term index) {
      isLimitedByAnArray |= atEveryStep && index.rises;
      if (canBeGuessed(array) && canBeGuessed(index)) {
        first = new Sweep(array.steps, index.steps);
        reaches.add(new Reach(first, access.getOpcode(), index.rises));
        if (index.rises && (atEveryStep || !isStore)) {
          sweeps.put(access, first);
        }
      }
    }
    if (first == null || Failures.mayRefuseItsValue(access)) {
      mayThrow.add(access);
    }
  }

  /** A null on the way to a number would throw ahead of the loop, where the original may not. */
  private boolean canBeGuessed(Term term) {
    for (AbstractInsnNode step : term.steps) {
      if (step.getOpcode() == Opcodes.ARRAYLENGTH
          || (step instanceof FieldInsnNode load && isInt(load) && !steadyFields.contains(load))) {
        return false;
      }
    }
    return true;
  }

  static boolean isInt(FieldInsnNode load) {
    return load.desc.equals("I");
  }

  private static Frame<BasicValue> merged(
      Frame<BasicValue> into, @Nullable Frame<BasicValue> other, Terms terms)
      throws AnalyzerException {
    if (other != null) {
      into.merge(other, terms);
    }
    return into;
  }

  private static boolean isThisSteady(MethodNode body) {
    for (AbstractInsnNode instruction : body.instructions) {
      if (instruction.getOpcode() == Opcodes.ASTORE && ((VarInsnNode) instruction).var == 0) {
        return false;
      }
    }
    return (body.access & Opcodes.ACC_STATIC) == 0;
  }

  private static boolean isBetween(
      MethodNode body, AbstractInsnNode node, AbstractInsnNode first, AbstractInsnNode last) {
    int index = body.instructions.indexOf(node);
    return body.instructions.indexOf(first) <= index && index <= body.instructions.indexOf(last);
  }

  static boolean isFieldStore(int opcode) {
    return opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
  }

  static boolean isElementLoad(int opcode) {
    return opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD;
  }

  static boolean isElementStore(int opcode) {
    return opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE;
  }

  /** A value that is the same at every step, or that rises by one. */
  private static final class Term extends BasicValue {
    final List<AbstractInsnNode> steps = new ArrayList<>();
    final boolean rises;

    Term(Type type, boolean rises, AbstractInsnNode last, Term... operands) {
      super(type);
      this.rises = rises;
      for (Term operand : operands) {
        steps.addAll(operand.steps);
      }
      steps.add(last);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(this);
    }
  }

  /** Gives a term where it can, and otherwise only a value's size. */
  private final class Terms extends BasicInterpreter {
    private final Fields fields;
    private final boolean thisIsSteady;

    Terms(Fields fields, boolean thisIsSteady) {
      super(Opcodes.ASM9);
      this.fields = fields;
      this.thisIsSteady = thisIsSteady;
    }

    @Override
    public BasicValue newOperation(AbstractInsnNode instruction) throws AnalyzerException {
      BasicValue plain = super.newOperation(instruction);
      boolean steady =
          instruction instanceof FieldInsnNode field
              ? isSteady(field, true)
              : plain.equals(BasicValue.INT_VALUE);
      return steady ? new Term(plain.getType(), false, instruction) : plain;
    }

    @Override
    public BasicValue copyOperation(AbstractInsnNode instruction, BasicValue value) {
      int opcode = instruction.getOpcode();
      if (!(instruction instanceof VarInsnNode variable) || opcode > Opcodes.ALOAD) {
        return value;
      }
      if (opcode == Opcodes.LLOAD || opcode == Opcodes.DLOAD) {
        return BasicValue.LONG_VALUE;
      }
      return opcode == Opcodes.FLOAD || assigned.contains(variable.var)
          ? BasicValue.INT_VALUE
          : new Term(Type.INT_TYPE, variable.var == counter, instruction);
    }

    @Override
    public @Nullable BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
        throws AnalyzerException {
      if (value instanceof Term term
          && (instruction.getOpcode() == Opcodes.ARRAYLENGTH
              || (instruction.getOpcode() == Opcodes.GETFIELD
                  && isSteady((FieldInsnNode) instruction, isThis(term))))) {
        return new Term(Type.INT_TYPE, false, instruction, term);
      }
      return super.unaryOperation(instruction, value);
    }

    @Override
    public @Nullable BasicValue binaryOperation(
        AbstractInsnNode instruction, BasicValue first, BasicValue second)
        throws AnalyzerException {
      if (first instanceof Term left && second instanceof Term right) {
        boolean steady = !left.rises && !right.rises;
        boolean isTerm =
            switch (instruction.getOpcode()) {
              case Opcodes.IADD -> !left.rises || !right.rises;
              case Opcodes.ISUB -> !right.rises;
              case Opcodes.IMUL, Opcodes.ISHL, Opcodes.ISHR -> steady;
              case Opcodes.AALOAD -> steady && !storesReferenceElements && !fieldsMayChange;
              default -> false;
            };
        if (isTerm) {
          return new Term(Type.INT_TYPE, !steady, instruction, left, right);
        }
      }
      return super.binaryOperation(instruction, first, second);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A term equals nothing else.
    public BasicValue merge(BasicValue one, BasicValue other) {
      if (one == other) {
        return one;
      }
      // Frame keeps its own value if this equals it, as a plain value would equal a term.
      return one.getSize() == 2 ? BasicValue.LONG_VALUE : BasicValue.INT_VALUE;
    }

    /** For any instruction but an access to an element. */
    boolean cannotThrow(AbstractInsnNode instruction, Frame<BasicValue> frame) {
      int opcode = instruction.getOpcode();
      if (instruction instanceof FieldInsnNode access) {
        int receiver = frame.getStackSize() - (opcode == Opcodes.PUTFIELD ? 2 : 1);
        return fields.isPlain(access)
            && (opcode < Opcodes.GETFIELD
                || (frame.getStack(receiver) instanceof Term term && isThis(term)));
      }
      return Failures.areImpossible(instruction);
    }

    private boolean isThis(Term term) {
      return thisIsSteady
          && term.steps.size() == 1
          && term.steps.get(0) instanceof VarInsnNode load
          && load.var == 0;
    }

    private boolean isSteady(FieldInsnNode load, boolean cannotThrow) {
      boolean isObject = load.desc.startsWith("L");
      boolean steady =
          (isInt(load) || isObject || load.desc.startsWith("["))
              && !storedFields.contains(load.name)
              && !fieldsMayChange
              && fields.isPlain(load);
      if (steady && cannotThrow && !isObject) {
        steadyFields.add(load);
      }
      return steady;
    }
  }
}
