package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transactions;

/** The stores and checks of a direct twin, which runs only in attempts that work in place. */
public final class DirectBarriers {
  private static final SequenceLock GATE = Transactions.ENGINE.gate();
  private static final boolean CHAOS = Transactions.ENGINE.hasChaos();
  private static final int LOOP_STEPS_PER_CHECK = 64;

  private DirectBarriers() {}

  /** Vouches for the twin's loads so far, which were plain, or aborts. */
  @ForceInline
  public static void confirmLoads(Attempt attempt) {
    attempt.confirmReads(GATE);
  }

  /**
   * Keeps a loop from running for ever on an inconsistent view. Looking at the gate at each step
   * would take its cache line from a writer.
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
  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    Object target = Checks.nonNull(base);
    beforeStore(target, offset, kind, attempt);
    Memory.store(target, offset, kind, bits);
  }

  @ForceInline
  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    Object target = Checks.nonNull(base);
    beforeStore(target, offset, Kind.REFERENCE, attempt);
    Memory.storeReference(target, offset, value);
  }

  @ForceInline
  public static void storeElement(
      @Nullable Object array, int index, long bits, int kind, Attempt attempt) {
    Object base = Checks.nonNull(array);
    if (kind == Kind.BYTE && base instanceof boolean[]) {
      storeElementOfKind(base, index, bits & 1, Kind.BOOLEAN, attempt);
    } else {
      storeElementOfKind(base, index, bits, kind, attempt);
    }
  }

  @ForceInline
  public static void storeReferenceElement(
      @Nullable Object array, int index, @Nullable Object value, Attempt attempt) {
    @Nullable Object[] base = (Object[]) Checks.nonNull(array);
    beforeStore(base, Checks.elementOffset(base, index, Kind.REFERENCE), Kind.REFERENCE, attempt);
    base[index] = value;
  }

  @ForceInline
  private static void storeElementOfKind(
      Object array, int index, long bits, int kind, Attempt attempt) {
    long offset = Checks.elementOffset(array, index, kind);
    beforeStore(array, offset, kind, attempt);
    Memory.store(array, offset, kind, bits);
  }

  @ForceInline
  private static void beforeStore(Object base, long offset, int kind, Attempt attempt) {
    if (CHAOS) {
      attempt.tossChaos();
    }
    if (kind == Kind.REFERENCE) {
      logReference(attempt, base, offset, Memory.loadReference(base, offset));
    } else {
      logPrimitive(attempt, base, LocationLog.place(offset, kind), Memory.load(base, offset, kind));
    }
  }

  // These two leave the twin here, rather than in Attempt, so that the gate is a constant in them.
  @DontInline
  private static void logPrimitive(Attempt attempt, Object base, long place, long oldBits) {
    attempt.logPrimitive(GATE, base, place, oldBits);
  }

  @DontInline
  private static void logReference(
      Attempt attempt, Object base, long offset, @Nullable Object oldValue) {
    attempt.logReference(GATE, base, offset, oldValue);
  }
}
