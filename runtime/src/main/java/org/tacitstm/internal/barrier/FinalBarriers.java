package org.tacitstm.internal.barrier;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Stores to final fields outside constructors. Twins read those plainly, so they are made alone.
 */
public final class FinalBarriers {
  private FinalBarriers() {}

  public static void store(
      @Nullable Object base, long bits, int offset, int kind, Attempt attempt) {
    VolatileBarriers.write(Checks.nonNull(base), offset, kind, bits, null, attempt);
  }

  public static void storeReference(
      @Nullable Object base, @Nullable Object value, int offset, Attempt attempt) {
    VolatileBarriers.write(Checks.nonNull(base), offset, Kind.REFERENCE, 0, value, attempt);
  }
}
