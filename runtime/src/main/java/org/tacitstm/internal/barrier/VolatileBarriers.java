package org.tacitstm.internal.barrier;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Accesses to volatile fields. They are tracked, but ordinary code may rightly watch such a field.
 * So a write is made alone and in place, where it is seen when and as it would be under a lock.
 */
public final class VolatileBarriers {
  private VolatileBarriers() {}

  public static long load(@Nullable Object base, int offset, int kind, Attempt attempt) {
    attempt.noteVolatileRead();
    long bits = attempt.read(Checks.nonNull(base), offset, kind);
    Memory.acquireFence();
    return bits;
  }

  public static @Nullable Object loadReference(@Nullable Object base, int offset, Attempt attempt) {
    attempt.noteVolatileRead();
    Object value = attempt.readReference(Checks.nonNull(base), offset);
    Memory.acquireFence();
    return value;
  }

  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    write(Checks.nonNull(base), offset, kind, bits, null, attempt);
  }

  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    write(Checks.nonNull(base), offset, Kind.REFERENCE, 0, value, attempt);
  }

  public static void write(
      Object base, long offset, int kind, long bits, @Nullable Object reference, Attempt attempt) {
    if (!attempt.isNew(base)) {
      attempt.continueAlone();
    }
    // The two fences make this a volatile store, which pairs with any volatile load of the field.
    Memory.releaseFence();
    attempt.write(base, offset, kind, bits, reference);
    Memory.fullFence();
  }
}
