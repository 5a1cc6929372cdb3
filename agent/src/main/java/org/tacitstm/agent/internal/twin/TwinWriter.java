package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.util.Map;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.barrier.Guards;
import org.tacitstm.internal.barrier.PlainAccess;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transactions;

/** Translates a method, instruction by instruction, into its twin. */
final class TwinWriter {
  /** The kinds of the array instructions, in the order of their opcodes. */
  private static final int[] ELEMENT_KINDS = {
    Kind.INT, Kind.LONG, Kind.FLOAT, Kind.DOUBLE, Kind.REFERENCE, Kind.BYTE, Kind.CHAR, Kind.SHORT
  };

  private final TwinCode code;
  private final MethodNode body;
  private final LoopGuards loops;
  private final AccessGuards guards;
  private final FieldAccesses fields;
  private final PrivateCalls iterators;
  private final HandlerGuards handlers;
  private final CoverageProbes probes;
  private final boolean polls;

  TwinWriter(TwinCode code, MethodNode body) {
    this.code = code;
    this.body = body;
    loops = new LoopGuards(code, this);
    guards = new AccessGuards(code, loops);
    fields = new FieldAccesses(code, guards);
    iterators = new PrivateCalls(code, body);
    handlers = new HandlerGuards(body, code);
    probes = new CoverageProbes(body);
    JdkInternals.initialize(code.flavor.loadBarriers); // The twin may have no stack for that.
    polls = !Transactions.ENGINE.isOpaque();
  }

  /** Returns the length of the code. */
  int write() {
    code.visitCode();
    code.reserveVariablesOf(body.instructions);
    if (code.guarded) {
      loops.declare(body);
      guards.declare(body.instructions);
    }
    iterators.declare();
    code.confirmations.enter(body.instructions, loops);
    if (!code.original.isStatic() && !code.original.isConstructor()) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.call(Checks.class, "nonNull", "(" + OBJECT + ")" + OBJECT);
      code.pop();
    }
    for (AbstractInsnNode instruction : body.instructions) {
      if (instruction instanceof LabelNode label) {
        loops.before(label);
      }
      translateMarked(instruction);
    }
    handlers.declare();
    handlers.writeGuards();
    if (body.localVariables != null) {
      for (LocalVariableNode local : body.localVariables) {
        local.index = code.slot(local.index);
        if (local.name.equals("this") && !code.isEmbedded()) {
          local.name = "_this"; // Debuggers hide a variable of that name, even in a static method.
        }
        local.accept(code);
      }
    }
    Label end = new Label();
    code.mark(end);
    code.visitMaxs(0, 0);
    code.visitEnd();
    return end.getOffset();
  }

  static int elementKind(int opcode) {
    return ELEMENT_KINDS[opcode - (opcode >= Opcodes.IASTORE ? Opcodes.IASTORE : Opcodes.IALOAD)];
  }

  void translateMarked(AbstractInsnNode instruction) {
    code.origins.mark(instruction, code);
    code.confirmations.before(instruction);
    translate(instruction);
  }

  private void translate(AbstractInsnNode instruction) {
    // A call may recurse, or loop in code that is not twinned.
    if (polls
        && (code.confirmations.jumpsBack(instruction) || instruction instanceof MethodInsnNode)) {
      code.loadAttempt();
      code.invokevirtual(Type.getInternalName(Attempt.class), "poll", "()V", false);
    }
    if (instruction instanceof LineNumberNode number) {
      code.line = number.line;
      number.accept(code);
    } else if (instruction instanceof VarInsnNode variable) {
      code.visitVarInsn(variable.getOpcode(), code.slot(variable.var));
      if (probes.loadsProbes(variable)) {
        code.checkcast(Type.getType(boolean[].class));
      }
    } else if (instruction instanceof IincInsnNode increment) {
      code.iinc(code.slot(increment.var), increment.incr);
    } else if (instruction instanceof FieldInsnNode access) {
      if (!loops.replaces(access)) {
        fields.translate(access);
      }
    } else if (instruction instanceof MethodInsnNode call
        && call.owner.equals("java/lang/Object")
        && call.name.equals("<init>")) {
      constructObject(call);
    } else if (instruction instanceof MethodInsnNode call) {
      if (iterators.concerns(call)) {
        iterators.translate(call, () -> translateCall(call));
      } else {
        translateCall(call);
      }
      code.confirmations.noteLoad();
    } else if (instruction instanceof InvokeDynamicInsnNode dynamic) {
      code.loadAttempt();
      code.site(
          new Site.Dynamic(code.caller(), (InvokeDynamicInsnNode) dynamic.clone(Map.of())),
          Erasure.twinDescriptor(dynamic.desc, true));
      code.confirmations.noteLoad();
    } else if (instruction instanceof LdcInsnNode load && needsHostsRights(load.cst)) {
      String type =
          load.cst instanceof ConstantDynamic dynamic
              ? Erasure.of(Type.getType(dynamic.getDescriptor()))
              : OBJECT;
      code.site(new Site.PoolConstant(code.host(), load.cst), "()" + type);
    } else {
      translateByOpcode(instruction);
    }
  }

  private void translateCall(MethodInsnNode call) {
    if (code.directCalls != null) {
      code.directCalls.translate(call, () -> callSite(call));
    } else if (!PlainCalls.translate(call, code)) {
      callSite(call);
    }
  }

  private void callSite(MethodInsnNode call) {
    code.loadAttempt();
    code.site(
        new Site.Call(code.caller(), call.getOpcode(), call.owner, call.name, call.desc),
        Erasure.twinDescriptor(call.desc, call.getOpcode() == Opcodes.INVOKESTATIC));
  }

  private void translateByOpcode(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      loadElement(instruction, elementKind(opcode), code.flavor.loadBarriers);
      return;
    }
    if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      if (probes.isProbe(instruction)) {
        code.confirmations.confirm();
        instruction.accept(code);
      } else {
        storeElement(instruction, elementKind(opcode));
      }
      return;
    }
    switch (opcode) {
      case Opcodes.NEW ->
          allocate(((TypeInsnNode) instruction).desc, iterators.allocatesPrivately(instruction));
      case Opcodes.ARETURN -> {
        iterators.beforeReturn(instruction);
        instruction.accept(code);
      }
      case Opcodes.NEWARRAY, Opcodes.ANEWARRAY -> {
        code.dup();
        instruction.accept(code); // length, array
        code.callWithAttempt(Guards.class, "adoptArray", "I" + OBJECT, OBJECT);
      }
      case Opcodes.MULTIANEWARRAY -> {
        instruction.accept(code);
        code.callWithAttempt(Guards.class, "adoptWithRows", OBJECT, OBJECT);
      }
      case Opcodes.ARRAYLENGTH -> code.call(Checks.class, "length", "(" + OBJECT + ")I");
      case Opcodes.ATHROW -> {
        code.checkcast(Type.getType(Throwable.class));
        code.athrow();
      }
      case Opcodes.MONITORENTER -> {
        code.dup();
        code.aconst("synchronized in " + code.caller().location());
        code.callWithAttempt(Guards.class, "beforeMonitor", OBJECT + "Ljava/lang/String;", "V");
        code.monitorenter();
      }
      case Opcodes.RETURN -> {
        if (fields.wroteFinalField() && code.privacy == Privacy.NONE) {
          // As at the end of a real constructor: who sees the object sees its final fields.
          code.call(Memory.class, "releaseFence", "()V");
        }
        instruction.accept(code);
      }
      default -> instruction.accept(code);
    }
  }

  // The constructor call that follows becomes a call of its twin, like any other.
  private void allocate(String className, boolean isPrivate) {
    // No load need be confirmed: an initializer checks for itself, and a new object shows nothing.
    code.loadAttempt();
    code.site(new Site.Initialization(code.host(), className), "(" + Erasure.ATTEMPT + ")Z");
    if (isPrivate) {
      code.pop();
      code.iconst(0);
    }
    code.tconst(Type.getObjectType(className));
    code.callWithAttempt(Guards.class, "allocateIf", "ZLjava/lang/Class;", OBJECT);
  }

  /** {@code Object}'s constructor only registers an object that has a finalizer. */
  private void constructObject(MethodInsnNode call) {
    Label skip = new Label();
    code.call(Guards.class, "hasSeenFinalizers", "()Z");
    code.ifeq(skip);
    code.dup();
    callSite(call);
    code.mark(skip);
    code.pop();
  }

  private void loadElement(AbstractInsnNode load, int kind, Class<?> barriers) {
    if (barriers == PlainAccess.class && code.guarded && kind != Kind.BYTE) {
      guards.castArray(kind);
      guards.beforeElementLoad(load, kind);
      load.accept(code);
    } else if (kind == Kind.REFERENCE) {
      code.callBarrier(barriers, "loadReferenceElement", OBJECT + "I", OBJECT);
    } else {
      guards.beforeElementLoad(load, kind);
      code.iconst(kind);
      code.callBarrier(barriers, "loadElement", OBJECT + "II", "J");
      code.fromBits(kind);
    }
    code.afterLoad();
  }

  private void storeElement(AbstractInsnNode store, int kind) {
    Class<?> barriers = code.flavor.storeBarriers;
    code.confirmations.beforeStore(barriers);
    if (!code.guarded) {
      storeElementBy(barriers, kind);
      return;
    }
    Label stored = guards.beforeElementStore(store, kind);
    if (kind == Kind.BYTE) {
      storeElementBy(PlainAccess.class, kind);
    } else {
      store.accept(code);
    }
    code.mark(stored);
  }

  private void storeElementBy(Class<?> barriers, int kind) {
    if (kind == Kind.REFERENCE) {
      code.callBarrier(barriers, "storeReferenceElement", OBJECT + "I" + OBJECT, "V");
    } else {
      code.toBits(kind);
      code.iconst(kind);
      code.callBarrier(barriers, "storeElement", OBJECT + "IJI", "V");
    }
  }

  private static boolean needsHostsRights(Object constant) {
    return constant instanceof Handle || constant instanceof ConstantDynamic;
  }
}
