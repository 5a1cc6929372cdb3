package org.tacitstm.internal.barrier;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/** Accesses to volatile fields, which are tracked although ordinary threads may use them too. */
public final class VolatileBarriers {
  private VolatileBarriers() {}

  public static long load(@Nullable Object base, int offset, int kind, Attempt attempt) {
    Object source = Checks.nonNull(base);
    attempt.beforeVolatileRead(source, offset, kind);
    long bits = attempt.read(source, offset, kind);
    Memory.acquireFence();
    return bits;
  }

  public static @Nullable Object loadReference(@Nullable Object base, int offset, Attempt attempt) {
    Object source = Checks.nonNull(base);
    attempt.beforeVolatileRead(source, offset, Kind.REFERENCE);
    Object value = attempt.readReference(source, offset);
    Memory.acquireFence();
    return value;
  }

  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    writeField(Checks.nonNull(base), offset, kind, bits, null, attempt);
  }

  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    writeField(Checks.nonNull(base), offset, Kind.REFERENCE, 0, value, attempt);
  }

  /** Writes a field that is declared volatile, so that every read of it comes here too. */
  public static void writeField(
      Object base, long offset, int kind, long bits, @Nullable Object reference, Attempt attempt) {
    if (attempt.isNew(base)) {
      write(base, offset, kind, bits, reference, attempt);
    } else {
      attempt.writeVolatileField(base, offset, kind, bits, reference);
    }
  }

  /** Writes, at once and with a volatile's ordering, a location that may be read plainly. */
  public static void write(
      Object base, long offset, int kind, long bits, @Nullable Object reference, Attempt attempt) {
    boolean shared = !attempt.isNew(base);
    if (shared) {
      attempt.continueAlone();
    }
    // The two fences make this a volatile store, which pairs with any volatile load of the field.
    Memory.releaseFence();
    attempt.write(base, offset, kind, bits, reference);
    if (shared || attempt.transaction().isIrrevocable()) { // Otherwise nobody else can have it.
      Memory.fullFence();
    }
  }
}
