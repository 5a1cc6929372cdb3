package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.ArrayPage;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transactions;

/**
 * The checks of a direct twin, which runs only in the modes that check the gate. Its loads are
 * plain. So are its stores, after one of these methods unless the object looks local.
 */
public final class DirectBarriers {
  private static final SequenceLock GATE = Transactions.ENGINE.gate();
  private static final boolean CHAOS = Transactions.ENGINE.hasChaos();
  private static final int LOOP_STEPS_PER_CHECK = 64;

  private DirectBarriers() {}

  /** Vouches for the twin's loads so far, or aborts. */
  @ForceInline
  public static void confirmLoads(Attempt attempt) {
    attempt.confirmReads(GATE);
  }

  /** The same at the end of the atomic method. */
  @ForceInline
  public static void confirmResult(Attempt attempt) {
    attempt.confirmResult(GATE);
  }

  /** Starts a method that makes several calls, so that calls cannot multiply unchecked. */
  @ForceInline
  public static void limitCalls(Attempt attempt) {
    attempt.stopIfLost(GATE);
  }

  /**
   * Keeps an innermost loop from running for ever on an inconsistent view. A check at each step
   * would keep the JIT from moving loads out of it.
   *
   * @param steps what this last returned in the twin's call, or 0. A count in a field slows a
   *     search by a sixth.
   */
  @ForceInline
  public static int limitLoop(int steps, Attempt attempt) {
    int next = steps + 1;
    if ((next & (LOOP_STEPS_PER_CHECK - 1)) == 0) {
      confirmLoads(attempt);
    }
    return next;
  }

  @ForceInline
  public static void beforeStore(Object base, int offset, int kind, Attempt attempt) {
    if (CHAOS) {
      attempt.tossChaos();
    }
    if (kind == Kind.REFERENCE) {
      logReference(attempt, base, offset, Memory.loadReference(base, offset));
    } else {
      logPrimitive(attempt, base, LocationLog.place(offset, kind), Memory.load(base, offset, kind));
    }
  }

  @ForceInline
  public static void beforeStaticStore(Object owner, int offset, int kind, Attempt attempt) {
    beforeStore(owner, offset, kind, attempt);
  }

  /** Returns the page to pass next time, which spares a dense loop the call. */
  @ForceInline
  public static ArrayPage beforeElementStore(
      Object array, int index, int kind, @Nullable ArrayPage last, Attempt attempt) {
    if (CHAOS) {
      attempt.tossChaos();
    }
    int exactKind = Checks.exactKind(array, kind);
    if (last != null && last.covers(array, index)) {
      last.save(index, exactKind);
      return last;
    }
    long unused = Checks.elementOffset(array, index, exactKind);
    return logElement(attempt, array, index, exactKind);
  }

  /** Tells whether storing a number, or null, would change nothing. It is then only a read. */
  @ForceInline
  public static boolean holdsAlready(Object array, int index, long bits, int kind) {
    return kind == Kind.REFERENCE
        ? ((Object[]) array)[index] == null
        : PlainAccess.loadElement(array, index, kind) == bits;
  }

  // The whole of a store in one call, for a twin that would otherwise be too long.

  @ForceInline
  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    Object target = Checks.nonNull(base);
    if (!attempt.looksLocal(target)) {
      beforeStore(target, offset, kind, attempt);
    }
    Memory.store(target, offset, kind, bits);
  }

  @ForceInline
  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    Object target = Checks.nonNull(base);
    if (!attempt.looksLocal(target)) {
      beforeStore(target, offset, Kind.REFERENCE, attempt);
    }
    Memory.storeReference(target, offset, value);
  }

  @ForceInline
  public static void storeElement(
      @Nullable Object array, int index, long bits, int kind, Attempt attempt) {
    Object base = Checks.nonNull(array);
    if (!attempt.looksLocal(base)) {
      ArrayPage unused = beforeElementStore(base, index, kind, null, attempt);
    }
    PlainAccess.storeElement(base, index, bits, kind);
  }

  @ForceInline
  public static void storeReferenceElement(
      @Nullable Object array, int index, @Nullable Object value, Attempt attempt) {
    Object base = Checks.nonNull(array);
    if (!attempt.looksLocal(base)) {
      ArrayPage unused = beforeElementStore(base, index, Kind.REFERENCE, null, attempt);
    }
    PlainAccess.storeReferenceElement(base, index, value);
  }

  // These leave the twin here, rather than in Attempt, so that the gate is a constant in them.
  @DontInline
  private static void logPrimitive(Attempt attempt, Object base, long place, long oldBits) {
    if (attempt.openUnderGate(GATE, base)) {
      attempt.undo().add(base, place, oldBits);
    }
  }

  @DontInline
  private static void logReference(
      Attempt attempt, Object base, long offset, @Nullable Object oldValue) {
    if (attempt.openUnderGate(GATE, base)) {
      attempt.undo().addReference(base, offset, oldValue);
    }
  }

  @DontInline
  private static ArrayPage logElement(Attempt attempt, Object array, int index, int kind) {
    return attempt.openUnderGate(GATE, array)
        ? attempt.undo().saveElement(array, index, kind)
        : ArrayPage.NONE;
  }
}
