package org.tacitstm.internal.algorithm.auto;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Word;

/**
 * Chooses the {@link Regime} by measuring. What moving a cache line costs differs tenfold between
 * machines, and what locks cost differs as much between programs. So while threads contend, the
 * governor now and then tries another regime for a few windows of time, and keeps the one that
 * commits more. A regime that loses is tried less and less often.
 */
final class Governor {
  /** Many wakings of a sleeping thread. */
  static final long WINDOW_NANOS = TimeUnit.MILLISECONDS.toNanos(4);

  /** Fewer would not tell rates apart. */
  private static final int FEWEST_COMMITS_PER_WINDOW = 32;

  /** The first is slow, since the last regime left the data in the wrong caches. */
  private static final int TRIAL_WINDOWS = 3;

  /** Trials then take at most about 2% of the time. */
  private static final int MOST_WINDOWS_BETWEEN_TRIALS = 256;

  /** By how much a regime has to be better, which is about the noise between windows. */
  private static final double MARGIN = 1.1;

  private static final Regime[] REGIMES = Regime.values();
  private static final long JUDGING = Long.MAX_VALUE;

  private final boolean fixed;

  /** When the window may end. Whoever swaps it for {@link #JUDGING} owns the fields below. */
  private final Word dueNanos = new Word();

  private volatile Regime current;
  private Regime incumbent;
  private long startNanos;
  private long commitsAtStart;
  private double incumbentRate;
  private int trialWindows;
  private final int[] windowsBetweenTrials = new int[REGIMES.length];
  private final int[] windowsUntilTrial = new int[REGIMES.length];

  Governor(@Nullable Regime fixed) {
    this.fixed = fixed != null;
    incumbent = fixed != null ? fixed : Regime.TOGETHER;
    current = incumbent;
    startNanos = System.nanoTime();
    dueNanos.setRelease(startNanos + WINDOW_NANOS);
  }

  Regime regime() {
    return current;
  }

  /**
   * Ends the window if it is time, and returns whether it did.
   *
   * @param contended whether the caller has lately lost a good part of its time to others
   */
  boolean tick(long nowNanos, boolean contended, LongSupplier allCommits) {
    long due = dueNanos.getVolatile();
    if (due == JUDGING || nowNanos - due < 0 || !dueNanos.compareAndSet(due, JUDGING)) {
      return false;
    }
    long length = WINDOW_NANOS;
    try {
      long commits = allCommits.getAsLong();
      // Counting takes long if there are very many threads.
      length = Math.max(length, MOST_WINDOWS_BETWEEN_TRIALS * (System.nanoTime() - nowNanos));
      if (!fixed && commits - commitsAtStart >= FEWEST_COMMITS_PER_WINDOW) {
        judge((double) (commits - commitsAtStart) / (nowNanos - startNanos), contended);
        commitsAtStart = commits;
        startNanos = nowNanos;
      }
    } finally {
      dueNanos.setRelease(nowNanos + Math.min(length, MOST_WINDOWS_BETWEEN_TRIALS * WINDOW_NANOS));
    }
    return true;
  }

  @SuppressWarnings("EnumOrdinal") // Indexes the arrays.
  private void judge(double rate, boolean contended) {
    if (current != incumbent) {
      judgeTrial(rate);
      return;
    }
    // A pause can slow a window, but nothing speeds one up. So the best counts, and fades.
    incumbentRate = Math.max(rate, incumbentRate / MARGIN);
    if (incumbent == Regime.TOGETHER && !contended) {
      return;
    }
    for (Regime rival : REGIMES) {
      if (rival != incumbent && --windowsUntilTrial[rival.ordinal()] < -TRIAL_WINDOWS) {
        trialWindows = 0;
        current = rival;
        return;
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // Indexes the arrays.
  private void judgeTrial(double rate) {
    // On a tie, the gate alone is best: nobody sleeps, and nobody pays for locks.
    double needed = current == Regime.TOGETHER ? incumbentRate / MARGIN : incumbentRate * MARGIN;
    if (++trialWindows > 1 && rate > needed) {
      windowsBetweenTrials[incumbent.ordinal()] = 0;
      windowsUntilTrial[incumbent.ordinal()] = 0;
      incumbent = current;
      incumbentRate = rate;
    } else if (trialWindows == TRIAL_WINDOWS) {
      int loser = current.ordinal();
      int longer = windowsBetweenTrials[loser] * 3 / 2 + TRIAL_WINDOWS;
      windowsBetweenTrials[loser] = Math.min(longer, MOST_WINDOWS_BETWEEN_TRIALS);
      windowsUntilTrial[loser] = windowsBetweenTrials[loser];
      current = incumbent;
    }
  }
}
