package org.tacitstm.internal.algorithm.auto;

import java.util.function.Supplier;
import org.tacitstm.internal.locking.Usage;

/**
 * Tells whether locks could beat the gate, from how many the transactions take. Measuring it is
 * dear, since a second set of twins has to be made and compiled first. Only the governor uses it.
 */
final class LockForecast {
  /** A seat and one lock whose data comes from another core. */
  private static final double FIRST_GUESS_NANOS = 400;

  private final Supplier<Usage> usage;
  private final int cores;
  private Usage atStart = Usage.NONE;
  private double nanosPerCommit = FIRST_GUESS_NANOS;
  private int threads;

  LockForecast(Supplier<Usage> usage, int cores) {
    this.usage = usage;
    this.cores = cores;
    threads = cores;
  }

  void beginTrial() {
    atStart = usage.get();
  }

  /** Learns from the trial so far. Attempts that waited or lost add to the cost of the others. */
  void observeTrial() {
    Usage now = usage.get();
    long nanos = now.lockNanos() - atStart.lockNanos();
    if (nanos > 0) {
      nanosPerCommit = (double) nanos / Math.max(1, now.commits() - atStart.commits());
      threads = Math.min(cores, Math.max(2, now.seats()));
    }
  }

  /** Lets what has been learnt fade, since the program may have moved on. */
  void doubt() {
    nanosPerCommit *= 0.875;
  }

  /** Returns the cost of each commit's locks at which they would just match a rate. */
  double affordableNanos(double rate) {
    return (threads - 1) / rate;
  }

  /** Returns the most by which locks could multiply a rate, in commits for each nanosecond. */
  double bestGainOver(double rate) {
    return threads / (1 + nanosPerCommit * rate);
  }
}
