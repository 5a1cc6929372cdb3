package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.transaction.Attempt;

/** The accesses of a logged twin, which runs in any attempt and is tuned for speculative ones. */
public final class LoggedBarriers {
  private LoggedBarriers() {}

  @ForceInline
  public static long load(@Nullable Object base, int offset, int kind, Attempt attempt) {
    return attempt.read(Checks.nonNull(base), offset, kind);
  }

  @ForceInline
  public static @Nullable Object loadReference(@Nullable Object base, int offset, Attempt attempt) {
    return attempt.readReference(Checks.nonNull(base), offset);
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
      return attempt.read(base, Checks.elementOffset(base, index, Kind.BOOLEAN), Kind.BOOLEAN);
    }
    return attempt.read(base, Checks.elementOffset(base, index, kind), kind);
  }

  @ForceInline
  public static @Nullable Object loadReferenceElement(
      @Nullable Object array, int index, Attempt attempt) {
    Object base = Checks.nonNull(array);
    return attempt.readReference(base, Checks.elementOffset(base, index, Kind.REFERENCE));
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
}
