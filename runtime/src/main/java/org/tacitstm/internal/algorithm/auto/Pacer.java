package org.tacitstm.internal.algorithm.auto;

import jdk.internal.vm.annotation.Contended;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.SequenceLock;
import org.tacitstm.internal.memory.Word;

/**
 * Finds out whether contending threads get more done together or by taking turns. Each write moves
 * several cache lines between cores, and what that costs differs tenfold between machines. So while
 * writes are frequent, the pacer now and then tries the other way and keeps the faster.
 *
 * <p>Threads update it without synchronization: a lost update costs time, and never safety.
 */
final class Pacer {
  /** With writes further apart than this, moving their lines costs less than a core is worth. */
  private static final long SATURATED_NANOS_PER_WRITE = 4_000;

  private static final long WINDOW_NANOS = 3_000_000;

  /** A window this long had a pause in it, or a time with no contention. */
  private static final long SPOILED_WINDOW_NANOS = 2 * WINDOW_NANOS;

  private static final int FEWEST_WINDOWS_BETWEEN_TRIALS = 2;
  private static final int MOST_WINDOWS_BETWEEN_TRIALS = 64;

  /** A new holder finds its data in the last one's cache, so short turns would gain little. */
  private static final long TURN_NANOS = 25_000_000;

  /** A holder that is still busy meets a waking thread more often than this. */
  private static final long ABSENT_NANOS = 2_000_000;

  private static final int NOBODY = 0;

  private final SequenceLock gate;
  private final Word commits = new Word();
  private final Word windowStartNanos = new Word();

  private volatile boolean takingTurns;
  private boolean onTrial;
  private double rateBeforeTrial;
  private int windowsBetweenTrials = FEWEST_WINDOWS_BETWEEN_TRIALS;
  private int windowsUntilTrial;
  private long commitsAtStart;
  private long versionAtStart;

  @Contended("turn")
  private int holder = NOBODY;

  @Contended("turn")
  private @Nullable MethodProfile holdersMethod;

  @Contended("turn")
  private long turnStartNanos;

  @Contended("turn")
  private long holderSeenNanos;

  Pacer(SequenceLock gate) {
    this.gate = gate;
  }

  boolean isTakingTurns() {
    return takingTurns;
  }

  /** Tells whether it is this thread's turn, which it takes if the last one is over. */
  boolean hasTurn(int thread, MethodProfile method, long nowNanos) {
    if (holder != thread) {
      // Other methods go first, so that many threads in one method do not starve the rest.
      long turnNanos = method == holdersMethod ? TURN_NANOS + ABSENT_NANOS : TURN_NANOS;
      if (holder != NOBODY
          && nowNanos - turnStartNanos < turnNanos
          && nowNanos - holderSeenNanos < ABSENT_NANOS) {
        return false;
      }
      holder = thread;
      holdersMethod = method;
      turnStartNanos = nowNanos;
    }
    holderSeenNanos = nowNanos;
    return true;
  }

  /** Counts a contending thread's recent commits. */
  void report(long recentCommits, long nowNanos) {
    long total = commits.getAndAdd(recentCommits) + recentCommits;
    long start = windowStartNanos.getVolatile();
    long nanos = nowNanos - start;
    if ((start == 0 || nanos >= WINDOW_NANOS) && windowStartNanos.compareAndSet(start, nowNanos)) {
      long version = gate.version();
      if (start != 0) {
        endWindow(nanos, total - commitsAtStart, (version - versionAtStart) / 2);
      }
      commitsAtStart = total;
      versionAtStart = version;
    }
  }

  private void endWindow(long nanos, long commitsInWindow, long writes) {
    double rate = (double) commitsInWindow / nanos;
    boolean saturated = nanos < writes * SATURATED_NANOS_PER_WRITE;
    boolean spoiled = nanos > SPOILED_WINDOW_NANOS;
    if (onTrial) {
      endTrial(!spoiled && rate > rateBeforeTrial);
    } else if (!spoiled && --windowsUntilTrial <= 0) {
      windowsUntilTrial = 0;
      if (saturated || takingTurns) {
        rateBeforeTrial = rate;
        onTrial = saturated;
        takingTurns = !takingTurns;
      }
    }
  }

  private void endTrial(boolean wasFaster) {
    onTrial = false;
    if (wasFaster) {
      windowsBetweenTrials = FEWEST_WINDOWS_BETWEEN_TRIALS;
    } else {
      takingTurns = !takingTurns;
      windowsBetweenTrials = Math.min(2 * windowsBetweenTrials, MOST_WINDOWS_BETWEEN_TRIALS);
    }
    windowsUntilTrial = windowsBetweenTrials;
  }
}
