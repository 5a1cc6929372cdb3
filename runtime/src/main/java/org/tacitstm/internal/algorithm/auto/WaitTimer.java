package org.tacitstm.internal.algorithm.auto;

import static org.tacitstm.internal.algorithm.auto.Slowness.SLOW_NANOS;

import java.util.concurrent.TimeUnit;
import org.tacitstm.internal.sync.Backoff;

/**
 * Times a thread's wait for one holder of the gate. It counts only time in which the thread was
 * looking, so not a pause of the whole JVM.
 */
final class WaitTimer {
  private static final long LEAST_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Slowness slowness;
  private long awaitedTenure;
  private long waitedNanos;
  private long lookedNanos;
  private long patientUntilNanos = System.nanoTime();

  WaitTimer(Slowness slowness) {
    this.slowness = slowness;
  }

  /** Follows each look at the gate. */
  boolean hasWaitedLong(long tenure, int round) {
    if (tenure != awaitedTenure) {
      awaitedTenure = tenure;
      waitedNanos = 0;
    }
    if (round >= Backoff.SPIN_ROUNDS) {
      long now = System.nanoTime();
      waitedNanos += waitedNanos == 0 ? 1 : Math.min(now - lookedNanos, longestLook(round));
      lookedNanos = now;
    }
    return slowness.isLong(waitedNanos, lookedNanos) && lookedNanos - patientUntilNanos > 0;
  }

  /** Makes no wait seem long for a while, after that much time was wasted on locks. */
  void bePatient(long nowNanos, long wastedNanos) {
    patientUntilNanos =
        nowNanos + Math.max(LEAST_PATIENCE_NANOS, Governor.COST_SHARE * wastedNanos);
  }

  /** Blames the holder for the wait so far, and starts again. */
  void blameHolder() {
    slowness.blame(awaitedTenure, lookedNanos - waitedNanos);
    waitedNanos = 0;
  }

  /** Each round of sleep is longer than the last. */
  private static long longestLook(int round) {
    return SLOW_NANOS / 4 * (1 + Math.max(0, round - Backoff.YIELD_ROUNDS) / 4);
  }
}
