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

  private static final int FEWEST_TRIAL_WINDOWS = 3;

  /** A trial goes on while it leads, and wins after so many. As many give the incumbent's rate. */
  private static final int MOST_TRIAL_WINDOWS = 8;

  /** By how much a regime has to be better, which is about the noise in those rates. */
  private static final double MARGIN = 1.05;

  private static final long JUDGING = Long.MAX_VALUE;

  private final boolean fixed;

  /** When the window may end. Whoever swaps it for {@link #JUDGING} owns the fields below. */
  private final Word dueNanos = new Word();

  private volatile Regime current;

  /** What one attempt's locks may take in a trial, before they show that it is lost. */
  private volatile long mostLockNanos = Long.MAX_VALUE;

  private Regime incumbent;
  private long startNanos;
  private long commitsAtStart;
  private double incumbentRate;
  private int windowsSeen;
  private int trialWindows;
  private double trialRate;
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

  boolean allows(long lockNanos) {
    return lockNanos < mostLockNanos;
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

  private void endWindow(long now, long allCommits, boolean contended) {
    long length = now - startNanos;
    long commits = allCommits - commitsAtStart;
    double expected = current == incumbent ? 0 : incumbentRate * (double) length;
    boolean hopeless = false;
    if (current == Regime.LOCKING && incumbent != current) {
      forecast.observeTrial();
      hopeless = !locksMayWin();
    }
    if (Math.max((double) commits, expected) < FEWEST_COMMITS_PER_WINDOW && !hopeless) {
      return;
    }
    commitsAtStart = allCommits;
    startNanos = now;
    if (current != incumbent) {
      judgeTrial(now, length, commits, hopeless);
      return;
    }
    warmUpLeftNanos = Math.min(warmUpLeftNanos + length / (4 * COST_SHARE), WARM_UP_NANOS);
    double rate = (double) commits / (double) length;
    windowsSeen = Math.min(windowsSeen + 1, MOST_TRIAL_WINDOWS);
    incumbentRate += (rate - incumbentRate) / windowsSeen;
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
      if (rival == Regime.LOCKING) {
        mostLockNanos = (long) (2 * forecast.affordableNanos(incumbentRate));
      }
      trialWindows = 0;
      trialStartNanos = now;
      current = rival;
      return;
    }
  }

  @SuppressWarnings("EnumOrdinal") // Indexes the array.
  private void judgeTrial(long now, long length, long commits, boolean hopeless) {
    // The first window is slow, since the last regime left the data in the wrong caches.
    if (++trialWindows <= 2) {
      trialRate = 0;
    }
    trialRate += ((double) commits / (double) length - trialRate) / Math.max(1, trialWindows - 1);
    // On a tie, the gate alone is best: nobody sleeps, and nobody pays for locks.
    boolean leads = trialRate > incumbentRate * (current == Regime.TOGETHER ? 1 : MARGIN);
    if (leads && trialWindows == MOST_TRIAL_WINDOWS) {
      nextTrialNanos[incumbent.ordinal()] = now + COST_SHARE * WINDOW_NANOS;
      incumbent = current;
      mostLockNanos = Long.MAX_VALUE;
      incumbentRate = trialRate;
    } else if (!leads && (trialWindows >= FEWEST_TRIAL_WINDOWS || hopeless)) {
      nextTrialNanos[current.ordinal()] = now + pauseAfterLostTrial(now - trialStartNanos);
      current = incumbent;
    }
  }

  private long pauseAfterLostTrial(long length) {
    // One that had to link, or met a collection, says nothing of the next one's length.
    double usualWindow = Math.max((double) WINDOW_NANOS, FEWEST_COMMITS_PER_WINDOW / incumbentRate);
    long usual = Math.min(length, (long) (2 * FEWEST_TRIAL_WINDOWS * usualWindow));
    if (current == Regime.LOCKING && locksMayWin() && warmUpLeftNanos > 0) {
      // The twins may only be cold. The pause leaves the JIT a core, and is too short for it to
      // drop them from its queue.
      warmUpLeftNanos -= length;
      return usual;
    }
    long loss = (long) ((double) usual * (1 - trialRate / incumbentRate));
    return COST_SHARE * Math.max(loss, WINDOW_NANOS);
  }

  private boolean locksMayWin() {
    return forecast.bestGainOver(incumbentRate) > MARGIN;
  }
}
