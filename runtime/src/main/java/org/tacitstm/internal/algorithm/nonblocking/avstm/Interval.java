package org.tacitstm.internal.algorithm.nonblocking.avstm;

import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * The points at which one attempt can be serialized, from {@code min} up to but excluding {@code
 * max}, with the reads that they depend on. The attempt raises {@code min} to the points of the
 * writers that it reads from. Commits that overwrite its reads lower {@code max} to their own.
 *
 * <p>It is never reused, so a late helper cannot shorten the interval of a later attempt.
 */
final class Interval {
  private static final long MIN = Layout.fieldOffset(Interval.class, "min");
  private static final long MAX = Layout.fieldOffset(Interval.class, "max");

  private final ReadSlots reads;

  @SuppressWarnings("unused") // Reached by offset.
  private long min;

  @SuppressWarnings("unused") // Reached by offset.
  private long max = Long.MAX_VALUE;

  Interval(long min, ReadSlots reads) {
    this.min = min;
    this.reads = reads;
  }

  long min() {
    return Memory.loadLongVolatile(this, MIN);
  }

  @ForceInline
  long max() {
    return Memory.loadLongVolatile(this, MAX);
  }

  /** Has a full fence. Only the attempt's own thread may call it. */
  void raiseMin(long by) {
    Memory.getAndAddLong(this, MIN, by);
  }

  void lowerMax(long point) {
    long seen = max();
    while (point < seen && !Memory.compareAndSetLong(this, MAX, seen, point)) {
      seen = max();
    }
  }

  /** Once the attempt is over and has raised its slots' read versions, the answer is arbitrary. */
  boolean hasReadAny(int[] slots) {
    return reads.containsAny(slots);
  }
}
