package org.tacitstm.internal.algorithm.auto;

import org.tacitstm.internal.sync.Backoff;

/** One thread's dealings with the {@link Pacer}. */
final class Pace {
  private static final long REPORT_NANOS = 100_000;

  /** Commits since a report this old belong to windows that have ended. */
  private static final long STALE_REPORT_NANOS = 2_000_000;

  /** A thread that meets contention less often than this does not cause it, and never stands by. */
  private static final long BUSY_NANOS = 50_000;

  private final Pacer pacer;
  private final int thread;

  private long reportNanos;
  private long reportedCommits;
  private long contendedNanos;
  private int naps;

  Pace(Pacer pacer, int thread) {
    this.pacer = pacer;
    this.thread = thread;
  }

  /**
   * Sleeps for a moment if it is another thread's turn, and returns whether it did.
   *
   * @param commits how many transactions this thread has committed
   * @param mayReadClock whether to report even if there is no turn to wait for
   */
  boolean standBy(MethodProfile method, long commits, boolean mayReadClock) {
    boolean takingTurns = pacer.isTakingTurns();
    if (!takingTurns && !mayReadClock) {
      return false;
    }
    long now = System.nanoTime();
    boolean busy = now - contendedNanos < BUSY_NANOS;
    contendedNanos = now;
    if (!takingTurns || pacer.hasTurn(thread, method, now)) {
      report(commits, now);
    } else if (busy) {
      nap();
      contendedNanos = System.nanoTime();
      return true;
    }
    naps = 0;
    return false;
  }

  private void nap() {
    int doublings = Math.min(naps, pacer.addSleeper());
    try {
      Backoff.nap(doublings);
    } finally {
      pacer.removeSleeper();
    }
    naps = doublings + 1;
  }

  private void report(long commits, long nowNanos) {
    long age = nowNanos - reportNanos;
    if (age > REPORT_NANOS || age < 0) {
      pacer.report(age < STALE_REPORT_NANOS ? commits - reportedCommits : 0, nowNanos);
      reportNanos = nowNanos;
      reportedCommits = commits;
    }
  }
}
