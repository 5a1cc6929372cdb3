package org.tacitstm.internal.algorithm.auto;

import jdk.internal.vm.annotation.Contended;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.SequenceLock;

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

  /** Either way starts slowly, since the other has left the data in the wrong caches. */
  private static final int TRIAL_WINDOWS = 8;

  /** What is left of the best rate after each window. */
  private static final double FADING = 0.99;

  /** After its first window, a trial ends early below this share of the rate before it. */
  private static final double HOPELESS_SHARE = 0.8;

  private static final int FEWEST_WINDOWS_BETWEEN_TRIALS = 4;
  private static final int MOST_WINDOWS_BETWEEN_TRIALS = 256;

  /** A new holder spends milliseconds on fetching its data from the last one's cache. */
  private static final long TURN_NANOS = 200_000_000;

  /** The turn, to a thread whose method the holder does not run: that work is standing still. */
  private static final long SHORT_TURN_NANOS = 25_000_000;

  /** A holder that is still busy meets a waking thread more often than this. */
  private static final long ABSENT_NANOS = 2_000_000;

  /** The same for a thread with other work: the holder may only be waiting for a core. */
  private static final long LONG_ABSENT_NANOS = 10_000_000;

  private static final int LONE_NAP_DOUBLINGS = 4;
  private static final int MOST_NAP_DOUBLINGS = 6;
  private static final int NOBODY = 0;

  private final SequenceLock gate;
  private final Word commits = new Word();
  private final Word windowStartNanos = new Word();
  private final Word sleepers = new Word();

  private volatile boolean takingTurns;
  private double bestRate;
  private double rateBeforeTrial;
  private int trialWindowsLeft;
  private int windowsBetweenTrials = FEWEST_WINDOWS_BETWEEN_TRIALS;
  private int windowsUntilTrial;
  private long commitsAtStart;
  private long versionAtStart;

  @Contended("turn")
  private int holder = NOBODY;

  @Contended("turn")
  private int turn;

  @Contended("turn")
  private long turnStartNanos;

  /** When the turn last passed to a thread whose method the holder did not run. */
  @Contended("turn")
  private long workStartNanos;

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
      boolean sameWork = method.ranInTurn(turn);
      if (holder != NOBODY && !isTurnOver(sameWork, nowNanos)) {
        return false;
      }
      if (holder == NOBODY || !sameWork) {
        workStartNanos = nowNanos;
      }
      holder = thread;
      turn++;
      turnStartNanos = nowNanos;
    }
    method.noteRunInTurn(turn);
    holderSeenNanos = nowNanos;
    return true;
  }

  /**
   * Counts a thread that is about to nap, and returns how often its nap may be doubled. Each waking
   * disturbs the holder, so more sleepers sleep longer.
   */
  int addSleeper() {
    long all = sleepers.getAndAdd(1) + 1;
    int log2 = Long.SIZE - 1 - Long.numberOfLeadingZeros(all);
    return Math.min(LONE_NAP_DOUBLINGS + log2, MOST_NAP_DOUBLINGS);
  }

  void removeSleeper() {
    sleepers.getAndAdd(-1);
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

  private boolean isTurnOver(boolean forSameWork, long nowNanos) {
    long unseenNanos = nowNanos - holderSeenNanos;
    return forSameWork
        ? nowNanos - turnStartNanos >= TURN_NANOS || unseenNanos >= ABSENT_NANOS
        : nowNanos - workStartNanos >= SHORT_TURN_NANOS || unseenNanos >= LONG_ABSENT_NANOS;
  }

  private void endWindow(long nanos, long commitsInWindow, long writes) {
    boolean spoiled = nanos > SPOILED_WINDOW_NANOS;
    if (!spoiled) {
      // The best, since the machine or longer transactions may have slowed a window.
      bestRate = Math.max(bestRate * FADING, (double) commitsInWindow / nanos);
    }
    if (trialWindowsLeft > 0) {
      trialWindowsLeft--;
      boolean hopeless =
          trialWindowsLeft < TRIAL_WINDOWS - 1
              && !spoiled
              && bestRate < HOPELESS_SHARE * rateBeforeTrial;
      if (trialWindowsLeft == 0 || hopeless) {
        endTrial();
      }
    } else if (!spoiled && --windowsUntilTrial <= 0) {
      windowsUntilTrial = 0;
      if (nanos < writes * SATURATED_NANOS_PER_WRITE) {
        beginTrial();
      } else if (takingTurns) {
        takingTurns = false;
      }
    }
  }

  private void beginTrial() {
    rateBeforeTrial = bestRate;
    bestRate = 0;
    trialWindowsLeft = TRIAL_WINDOWS;
    takingTurns = !takingTurns;
  }

  private void endTrial() {
    trialWindowsLeft = 0;
    if (bestRate > rateBeforeTrial) {
      windowsBetweenTrials = FEWEST_WINDOWS_BETWEEN_TRIALS;
    } else {
      takingTurns = !takingTurns;
      bestRate = rateBeforeTrial;
      windowsBetweenTrials = Math.min(4 * windowsBetweenTrials, MOST_WINDOWS_BETWEEN_TRIALS);
    }
    windowsUntilTrial = windowsBetweenTrials;
  }
}
