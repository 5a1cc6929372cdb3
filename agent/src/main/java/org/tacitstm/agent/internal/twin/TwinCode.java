package org.tacitstm.agent.internal.twin;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.InstructionAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.VarInsnNode;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.internal.barrier.PlainAccess;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transactions;

/** The code of a twin under construction, with the small sequences that its writers share. */
final class TwinCode extends InstructionAdapter {
  final MethodInfo original;
  final Flavor flavor;

  /** The attempt's local variable. The original's variables from here on move up by one. */
  final int attemptSlot;

  final ReadConfirmations confirmations = new ReadConfirmations(this);
  final Origins origins = new Origins();

  /** Null unless this twin is part of a {@link Cycle}. */
  @Nullable DirectCalls directCalls;

  /** Accesses are plain, behind {@link AccessGuards}. Otherwise each is one call of a barrier. */
  boolean guarded;

  Privacy privacy = Privacy.NONE;

  /** The accesses and calls on a receiver that is being constructed, or is a private iterator. */
  Set<AbstractInsnNode> onNewReceiver = Set.of();

  int line;

  private final @Nullable String sourceFile;
  private final Sites sites;
  private @Nullable Type embedder;
  private int firstFreeSlot;

  TwinCode(
      MethodVisitor out,
      MethodInfo original,
      @Nullable String sourceFile,
      Flavor flavor,
      Sites sites) {
    super(Opcodes.ASM9, out);
    this.original = original;
    this.sourceFile = sourceFile;
    this.flavor = flavor;
    this.sites = sites;
    attemptSlot = Erasure.argumentSlots(original.descriptor(), original.isStatic());
  }

  /** Makes this the code of one of the {@link EmbeddedTwins}, whose host is not known yet. */
  void embedIn(Type owner) {
    embedder = owner;
  }

  boolean isEmbedded() {
    return embedder != null;
  }

  Class<?> host() {
    return original.declaringClass();
  }

  Caller caller() {
    String file = sourceFile == null ? "Unknown Source" : sourceFile;
    String method =
        embedder == null ? original.toString() : embedder.getClassName() + "." + original.name();
    String location = method + "(" + file + (line > 0 ? ":" + line : "") + ")";
    return new Caller(
        host(), location, flavor, confirmations.arePending() ? original.rank() : null);
  }

  int slot(int originalSlot) {
    return originalSlot < attemptSlot ? originalSlot : originalSlot + 1;
  }

  /** Precedes the making of new variables. */
  void reserveVariablesOf(InsnList body) {
    firstFreeSlot = attemptSlot + 1;
    for (AbstractInsnNode instruction : body) {
      if (instruction instanceof VarInsnNode variable) {
        firstFreeSlot = Math.max(firstFreeSlot, slot(variable.var) + 2);
      }
    }
  }

  /** Returns where variables may go that are needed within one instruction's translation. */
  int firstScratchSlot() {
    return firstFreeSlot;
  }

  int newNullVariable() {
    aconst(null);
    visitVarInsn(Opcodes.ASTORE, firstFreeSlot);
    return firstFreeSlot++;
  }

  int newZeroVariable() {
    iconst(0);
    visitVarInsn(Opcodes.ISTORE, firstFreeSlot);
    return firstFreeSlot++;
  }

  void loadAttempt() {
    visitVarInsn(Opcodes.ALOAD, attemptSlot);
  }

  void call(Class<?> owner, String name, String descriptor) {
    invokestatic(Type.getInternalName(owner), name, descriptor, false);
  }

  /** Calls a method that takes the attempt after the given parameters. */
  void callWithAttempt(Class<?> owner, String name, String parameters, String result) {
    loadAttempt();
    call(owner, name, "(" + parameters + Erasure.ATTEMPT + ")" + result);
  }

  void callBarrier(Class<?> barriers, String name, String parameters, String result) {
    if (barriers == PlainAccess.class) {
      call(barriers, name, "(" + parameters + ")" + result);
    } else {
      callWithAttempt(barriers, name, parameters, result);
    }
  }

  /** Follows a load of a tracked location. */
  void afterLoad() {
    confirmations.noteLoad();
    if (flavor == Flavor.DIRECT && Transactions.ENGINE.hasChaos()) {
      loadAttempt();
      invokevirtual(Type.getInternalName(Attempt.class), "tossChaos", "()V", false);
    }
  }

  void site(Site site, String descriptor) {
    sites.emit(this, site, descriptor);
  }

  void initialization(Site site) {
    confirmations.confirm();
    loadAttempt();
    site(site, "(" + Erasure.ATTEMPT + ")V");
  }

  /** Turns the primitive on the stack into the bits that barriers take. */
  void toBits(int kind) {
    switch (kind) {
      case Kind.BOOLEAN -> {
        iconst(1);
        visitInsn(Opcodes.IAND);
      }
      case Kind.BYTE -> visitInsn(Opcodes.I2B);
      case Kind.CHAR -> visitInsn(Opcodes.I2C);
      case Kind.SHORT -> visitInsn(Opcodes.I2S);
      case Kind.FLOAT -> call(Float.class, "floatToRawIntBits", "(F)I");
      case Kind.DOUBLE -> call(Double.class, "doubleToRawLongBits", "(D)J");
      default -> {}
    }
    if (kind != Kind.LONG && kind != Kind.DOUBLE) {
      visitInsn(Opcodes.I2L);
    }
  }

  void fromBits(int kind) {
    if (kind == Kind.DOUBLE) {
      call(Double.class, "longBitsToDouble", "(J)D");
    } else if (kind != Kind.LONG) {
      visitInsn(Opcodes.L2I);
      if (kind == Kind.FLOAT) {
        call(Float.class, "intBitsToFloat", "(I)F");
      }
    }
  }
}
