package org.tacitstm.internal.algorithm.auto;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.locking.Usage;
import org.tacitstm.internal.memory.Word;

/**
 * Chooses the {@link Regime} by measuring. What moving a cache line costs differs tenfold between
 * machines, and what locks cost differs as much between programs. So while threads contend, the
 * governor now and then tries another regime for a few windows of time, and keeps the one that
 * commits more. The more a trial loses, the later the next one comes.
 */
final class Governor {
  /** Many wakings of a sleeping thread. */
  static final long WINDOW_NANOS = TimeUnit.MILLISECONDS.toNanos(4);

  /** What the governor spends on trials and on counting is at most one part in so many. */
  static final int COST_SHARE = 32;

  /** About how long locking twins must run to be linked, profiled and compiled. */
  private static final long WARM_UP_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Fewer would not tell rates apart. */
  private static final int FEWEST_COMMITS_PER_WINDOW = 32;

  /** The first is slow, since the last regime left the data in the wrong caches. */
  private static final int TRIAL_WINDOWS = 3;

  /** By how much a regime has to be better, which is about the noise between windows. */
  private static final double MARGIN = 1.1;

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
  private long trialLossNanos;
  private final LockForecast forecast;

  /** For how much longer trials of locks may follow each other closely. */
  private long warmUpLeftNanos = WARM_UP_NANOS;

  private long trialStartNanos;
  private final Regime[] regimes = Regime.values();
  private final long[] nextTrialNanos = new long[regimes.length];

  Governor(@Nullable Regime fixed, Supplier<Usage> usage) {
    this(
        fixed,
        new LockForecast(usage, Runtime.getRuntime().availableProcessors()),
        System.nanoTime());
  }

  Governor(@Nullable Regime fixed, LockForecast forecast, long nowNanos) {
    this.fixed = fixed != null;
    this.forecast = forecast;
    incumbent = fixed != null ? fixed : Regime.TOGETHER;
    current = incumbent;
    startNanos = nowNanos;
    for (int regime = 0; regime < regimes.length; regime++) {
      nextTrialNanos[regime] = nowNanos;
    }
    dueNanos.setRelease(nowNanos + WINDOW_NANOS);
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
      if (!fixed) {
        long before = System.nanoTime();
        long commits = allCommits.getAsLong();
        // Counting takes long if there are very many threads.
        length = Math.max(length, COST_SHARE * (System.nanoTime() - before));
        endWindow(nowNanos, commits, contended);
      }
    } finally {
      dueNanos.setRelease(nowNanos + length);
    }
    return true;
  }

  private void endWindow(long now, long commits, boolean contended) {
    long length = now - startNanos;
    double expected = current == incumbent ? 0 : incumbentRate * length;
    if (Math.max(commits - commitsAtStart, expected) < FEWEST_COMMITS_PER_WINDOW) {
      return;
    }
    double rate = (double) (commits - commitsAtStart) / length;
    commitsAtStart = commits;
    startNanos = now;
    if (current != incumbent) {
      trialLossNanos += (long) (length * Math.max(0, 1 - rate / incumbentRate));
      judgeTrial(now, rate);
      return;
    }
    warmUpLeftNanos = Math.min(warmUpLeftNanos + length / (4 * COST_SHARE), WARM_UP_NANOS);
    // A pause can slow a window, but nothing speeds one up. So the best counts, and fades.
    incumbentRate = Math.max(rate, incumbentRate / MARGIN);
    if (contended || incumbent != Regime.TOGETHER) {
      beginTrialIfDue(now);
    }
  }

  @SuppressWarnings("EnumOrdinal") // Indexes the array.
  private void beginTrialIfDue(long now) {
    for (Regime rival : regimes) {
      if (rival == incumbent || now - nextTrialNanos[rival.ordinal()] < 0) {
        continue;
      }
      if (rival == Regime.LOCKING && !locksMayWin()) {
        forecast.doubt();
        nextTrialNanos[rival.ordinal()] = now + WARM_UP_NANOS;
        continue;
      }
      forecast.beginTrial();
      trialWindows = 0;
      trialLossNanos = 0;
      trialStartNanos = now;
      current = rival;
      return;
    }
  }

  @SuppressWarnings("EnumOrdinal") // Indexes the array.
  private void judgeTrial(long now, double rate) {
    if (current == Regime.LOCKING) {
      forecast.observeTrial();
    }
    // On a tie, the gate alone is best: nobody sleeps, and nobody pays for locks.
    double needed = current == Regime.TOGETHER ? incumbentRate / MARGIN : incumbentRate * MARGIN;
    if (++trialWindows > 1 && rate > needed) {
      // The loser gets another chance soon, in case that was luck.
      nextTrialNanos[incumbent.ordinal()] = now + COST_SHARE * WINDOW_NANOS / 2;
      incumbent = current;
      incumbentRate = rate;
    } else if (trialWindows == TRIAL_WINDOWS || (current == Regime.LOCKING && !locksMayWin())) {
      nextTrialNanos[current.ordinal()] = now + pauseAfterLostTrial(now);
      current = incumbent;
    }
  }

  private long pauseAfterLostTrial(long now) {
    long length = now - trialStartNanos;
    if (current == Regime.LOCKING && locksMayWin() && warmUpLeftNanos > 0) {
      // The twins may only be cold. The pause leaves the JIT a core, and is too short for it to
      // drop them from its queue.
      warmUpLeftNanos -= length;
      return Math.min(length, 2 * TRIAL_WINDOWS * WINDOW_NANOS);
    }
    // A trial that had to link says nothing of the next one's cost.
    double typical = Math.min(length, TRIAL_WINDOWS * windowNanos());
    return COST_SHARE * Math.max((long) (trialLossNanos * typical / length), WINDOW_NANOS);
  }

  private double windowNanos() {
    return 2 * Math.max(WINDOW_NANOS, FEWEST_COMMITS_PER_WINDOW / incumbentRate);
  }

  private boolean locksMayWin() {
    return forecast.bestGainOver(incumbentRate) > MARGIN;
  }
}
