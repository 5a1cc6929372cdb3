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

  /** About how long the JIT needs for locking twins, while the threads keep it from the cores. */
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

  /** When locks may next be given time to warm up. */
  private long nextWarmUpNanos;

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
    nextWarmUpNanos = nowNanos;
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
    // On a tie, the gate alone is best: nobody sleeps, and nobody pays for locks.
    double needed = current == Regime.TOGETHER ? incumbentRate / MARGIN : incumbentRate * MARGIN;
    if (++trialWindows > 1 && rate > needed) {
      // The loser gets another chance soon, in case that was luck.
      nextTrialNanos[incumbent.ordinal()] = now + COST_SHARE * WINDOW_NANOS / 2;
      incumbent = current;
      incumbentRate = rate;
    } else if (!trialGoesOn(now)) {
      if (trialWindows > TRIAL_WINDOWS) {
        nextWarmUpNanos = now + COST_SHARE * trialLossNanos;
      }
      // What warming up lost says nothing of the next trial.
      long loss = trialLossNanos * TRIAL_WINDOWS / Math.max(trialWindows, TRIAL_WINDOWS);
      nextTrialNanos[current.ordinal()] = now + COST_SHARE * Math.max(loss, WINDOW_NANOS);
      current = incumbent;
    }
  }

  private boolean trialGoesOn(long now) {
    if (current == Regime.LOCKING) {
      forecast.observeTrial();
      if (!locksMayWin()) {
        return false;
      }
      if (now - nextWarmUpNanos >= 0 && now - trialStartNanos < WARM_UP_NANOS) {
        return true;
      }
    }
    return trialWindows < TRIAL_WINDOWS;
  }

  private boolean locksMayWin() {
    return forecast.bestGainOver(incumbentRate) > MARGIN;
  }
}
