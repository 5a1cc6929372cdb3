package org.tacitstm.benchmarks.waiting;

import java.util.concurrent.atomic.AtomicLong;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.structure.Invariant;

/** Two counters that are equal whenever no update is under way. */
final class Shard {
  private long begun;
  private long finished;

  @Atomic
  void update(int millis) {
    begun++;
    Pause.forMillis(millis);
    finished++;
  }

  /** The same, after an effect that cannot be undone. */
  @Atomic
  void updateCounted(int millis, AtomicLong counter) {
    counter.incrementAndGet();
    update(millis);
  }

  @Atomic
  long updates() {
    Invariant.requireEqual(begun, finished, "the number of finished updates");
    return finished;
  }
}
