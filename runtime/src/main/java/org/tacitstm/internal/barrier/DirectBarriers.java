package org.tacitstm.internal.barrier;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.log.ArrayPage;
import org.tacitstm.internal.memory.Fields;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transactions;

/**
 * The checks of a direct twin, which runs only in the modes that check the gate. Its loads are
 * plain. So are its stores, after one of these methods unless the object looks local.
 */
public final class DirectBarriers {
  private static final SequenceLock GATE = Transactions.ENGINE.gate();
  private static final Word VERSION = GATE.versionWord();

  @SuppressWarnings("StaticAssignmentOfThrowable") // As a constant, a throw can become a jump.
  private static final Abort PREEMPTED = AbortCause.PREEMPTED.abort();

  private static final boolean CHAOS = Transactions.ENGINE.hasChaos();
  private static final int LOOP_STEPS_PER_CHECK = 64;

  private DirectBarriers() {}

  /** Vouches for the twin's loads so far, or aborts. */
  @ForceInline
  public static void confirmLoads(Attempt attempt) {
    if (!Fields.holdsAfterLoads(VERSION, attempt.gateVersion)) {
      throw PREEMPTED;
    }
  }

  /** The same at the end of the atomic method. */
  @ForceInline
  public static void confirmResult(Attempt attempt) {
    attempt.confirmResult(GATE);
  }

  /** Starts a method that makes several calls, so that calls cannot multiply unchecked. */
  @ForceInline
  public static void limitCalls(Attempt attempt) {
    if (!Fields.seemsToHold(VERSION, attempt.gateVersion)) {
      throw PREEMPTED;
    }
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

  // These leave the twin here, rather than in Attempt, so that the gate is a constant in them.

  @DontInline
  public static void beforeIntStore(Object base, int offset, Attempt attempt) {
    log(base, offset, Kind.INT, attempt);
  }

  @DontInline
  public static void beforeLongStore(Object base, int offset, Attempt attempt) {
    log(base, offset, Kind.LONG, attempt);
  }

  @DontInline
  public static void beforeReferenceStore(Object base, int offset, Attempt attempt) {
    log(base, offset, Kind.REFERENCE, attempt);
  }

  @DontInline
  public static void beforeStore(Object base, int offset, int kind, Attempt attempt) {
    log(base, offset, kind, attempt);
  }

  /** Precedes a store to an element. Returns a page that may serve for the next. */
  @DontInline
  public static ArrayPage logElement(Object array, int index, int kind, Attempt attempt) {
    if (CHAOS) {
      attempt.tossChaos();
    }
    int exactKind = Checks.exactKind(array, kind);
    int unused = Layout.checkIndex(index, Array.getLength(array));
    return attempt.openUnderGate(GATE, array)
        ? attempt.undo().saveElement(array, index, exactKind)
        : ArrayPage.NONE;
  }

  /** Tells whether a page that {@link #logElement} returned spares a dense loop that call. */
  @ForceInline
  public static boolean isCovered(
      @Nullable Object array, int index, int kind, ArrayPage page, Attempt attempt) {
    return !CHAOS && page.covers(array, index);
  }

  /** Tells whether a store would change nothing. It is then only a read. */
  @ForceInline
  public static boolean holdsAlready(@Nullable Object array, int index, long bits, int kind) {
    return PlainAccess.loadElement(array, index, kind) == bits;
  }

  @ForceInline
  public static boolean holdsAlready(@Nullable Object array, int index, @Nullable Object value) {
    return PlainAccess.loadReferenceElement(array, index) == value;
  }

  // The whole of a store in one call, for a twin that would otherwise be too long.

  @ForceInline
  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    Object target = Checks.nonNull(base);
    if (!attempt.created.looksLocal(target)) {
      beforeStore(target, offset, kind, attempt);
    }
    Memory.store(target, offset, kind, bits);
  }

  @ForceInline
  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    Object target = Checks.nonNull(base);
    if (!attempt.created.looksLocal(target)) {
      beforeReferenceStore(target, offset, attempt);
    }
    Memory.storeReference(target, offset, value);
  }

  @ForceInline
  public static void storeElement(
      @Nullable Object array, int index, long bits, int kind, Attempt attempt) {
    Object base = Checks.nonNull(array);
    if (!attempt.created.looksLocal(base)) {
      ArrayPage unused = logElement(base, index, kind, attempt);
    }
    PlainAccess.storeElement(base, index, bits, kind);
  }

  @ForceInline
  public static void storeReferenceElement(
      @Nullable Object array, int index, @Nullable Object value, Attempt attempt) {
    Object base = Checks.nonNull(array);
    if (!attempt.created.looksLocal(base)) {
      ArrayPage unused = logElement(base, index, Kind.REFERENCE, attempt);
    }
    PlainAccess.storeReferenceElement(base, index, value);
  }

  @ForceInline
  private static void log(Object base, int offset, int kind, Attempt attempt) {
    if (CHAOS) {
      attempt.tossChaos();
    }
    if (attempt.openUnderGate(GATE, base)) {
      attempt.undo().saveField(base, offset, kind);
    }
  }
}
