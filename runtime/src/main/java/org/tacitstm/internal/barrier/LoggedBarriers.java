package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transactions;

/** The accesses of a logged twin, which runs in any attempt and is tuned for speculative ones. */
public final class LoggedBarriers {
  private static final SequenceLock GATE = Transactions.ENGINE.gate();
  private static final @Nullable Word CLOCK = Transactions.ENGINE.clock();

  private LoggedBarriers() {}

  @ForceInline
  public static long load(@Nullable Object base, int offset, int kind, Attempt attempt) {
    return read(Checks.nonNull(base), offset, kind, attempt);
  }

  @ForceInline
  public static @Nullable Object loadReference(@Nullable Object base, int offset, Attempt attempt) {
    return readReference(Checks.nonNull(base), offset, attempt);
  }

  @ForceInline
  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    attempt.write(Checks.nonNull(base), offset, kind, bits, null);
  }

  @ForceInline
  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    attempt.write(Checks.nonNull(base), offset, Kind.REFERENCE, 0, value);
  }

  @ForceInline
  public static long loadElement(@Nullable Object array, int index, int kind, Attempt attempt) {
    Object base = Checks.nonNull(array);
    if (kind == Kind.BYTE && base instanceof boolean[]) {
      return read(base, Checks.elementOffset(base, index, Kind.BOOLEAN), Kind.BOOLEAN, attempt);
    }
    return read(base, Checks.elementOffset(base, index, kind), kind, attempt);
  }

  @ForceInline
  public static @Nullable Object loadReferenceElement(
      @Nullable Object array, int index, Attempt attempt) {
    Object base = Checks.nonNull(array);
    return readReference(base, Checks.elementOffset(base, index, Kind.REFERENCE), attempt);
  }

  @ForceInline
  public static void storeElement(
      @Nullable Object array, int index, long bits, int kind, Attempt attempt) {
    Object base = Checks.nonNull(array);
    if (kind == Kind.BYTE && base instanceof boolean[]) {
      long offset = Checks.elementOffset(base, index, Kind.BOOLEAN);
      attempt.write(base, offset, Kind.BOOLEAN, bits & 1, null);
    } else {
      attempt.write(base, Checks.elementOffset(base, index, kind), kind, bits, null);
    }
  }

  @ForceInline
  public static void storeReferenceElement(
      @Nullable Object array, int index, @Nullable Object value, Attempt attempt) {
    Object base = Checks.nonNull(array);
    long offset = Checks.elementOffset(base, index, Kind.REFERENCE);
    Checks.storable(base, value);
    attempt.write(base, offset, Kind.REFERENCE, 0, value);
  }

  @ForceInline
  private static long read(Object base, long offset, int kind, Attempt attempt) {
    return CLOCK != null && attempt.isQuiet()
        ? readQuietly(base, offset, kind, CLOCK, attempt)
        : attempt.read(base, offset, kind);
  }

  @ForceInline
  private static @Nullable Object readReference(Object base, long offset, Attempt attempt) {
    return CLOCK != null && attempt.isQuiet()
        ? readReferenceQuietly(base, offset, CLOCK, attempt)
        : attempt.readReference(base, offset);
  }

  // These two are not forced inline, so that the JIT's own budget bounds the size of a large twin.
  private static long readQuietly(Object base, long offset, int kind, Word clock, Attempt attempt) {
    long bits = Memory.load(base, offset, kind);
    return attempt.staysQuiet(GATE, clock) ? bits : attempt.read(base, offset, kind);
  }

  private static @Nullable Object readReferenceQuietly(
      Object base, long offset, Word clock, Attempt attempt) {
    Object value = Memory.loadReference(base, offset);
    return attempt.staysQuiet(GATE, clock) ? value : attempt.readReference(base, offset);
  }
}
