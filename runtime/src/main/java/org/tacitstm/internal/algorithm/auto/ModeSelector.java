package org.tacitstm.internal.algorithm.auto;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Backoff;
import org.tacitstm.internal.algorithm.SequenceLock;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.norec.NorecSpeculation;

/**
 * One thread's choice of {@link Mode}. A first attempt that finds the lock free is optimistic and
 * never comes here, so this sees only contended attempts, and those of methods that are buffered.
 */
public final class ModeSelector {
  private static final int OPTIMISTIC_TRIES = 2;
  private static final int BUFFERED_TRIES = 4;
  private static final int ATTEMPTS_PER_TIMING = 8;
  private static final int MOST_NAP_DOUBLINGS = 4;

  /** With commits closer together than this, the lock does little but move between caches. */
  private static final long SATURATED_NANOS_PER_COMMIT = 400;

  private final SequenceLock gate;

  private @Nullable MethodProfile profile;
  private Mode mode = Mode.OPTIMISTIC;
  private int attempts;
  private boolean timed;
  private long timedNanos;
  private long timedVersion;
  private long startVersion;
  private boolean saturated;
  private int naps;
  private boolean lastTimingFavoredBuffering;

  public ModeSelector(SequenceLock gate) {
    this.gate = gate;
  }

  public Mode choose(MethodProfile method, int losses, boolean mayExclude) {
    profile = method;
    Mode lastResort = mayExclude ? Mode.EXCLUSIVE : Mode.BUFFERED;
    if (!method.startsOptimistically()) {
      mode = losses < BUFFERED_TRIES ? Mode.BUFFERED : lastResort;
    } else if (saturated && method.oftenWrites()) {
      // Short writers cannot overlap. Standing back lets one run a batch from its own cache.
      Backoff.nap(naps);
      naps = Math.min(naps + 1, MOST_NAP_DOUBLINGS);
      mode = lastResort;
    } else {
      boolean hopeful = losses < OPTIMISTIC_TRIES && !method.nearlyAlwaysWrites();
      mode = hopeful ? Mode.OPTIMISTIC : lastResort;
    }
    return mode;
  }

  /** Follows {@link #choose}, once the attempt has done its waiting. */
  public void began() {
    startVersion = gate.version();
    timed = attempts++ % ATTEMPTS_PER_TIMING == 0 || lastTimingFavoredBuffering;
    if (timed) {
      long now = System.nanoTime();
      long commits = (startVersion - timedVersion) / 2;
      saturated =
          commits > ATTEMPTS_PER_TIMING && now - timedNanos < commits * SATURATED_NANOS_PER_COMMIT;
      naps = saturated ? naps : 0;
      timedNanos = now;
      timedVersion = startVersion;
    }
  }

  public void aborted(AbortCause cause) {
    if (profile != null && mode == Mode.BUFFERED && cause != AbortCause.RETRY) {
      profile.noteBufferedLoss();
    }
    profile = null;
  }

  /** Precedes the clearing of the last attempt's logs. */
  public void finished(boolean committed, Speculation speculation, int writesInPlace) {
    MethodProfile method = profile;
    profile = null;
    if (method == null || !committed) {
      return;
    }
    if (mode == Mode.BUFFERED) {
      finishedBuffered(method, (NorecSpeculation) speculation);
      return;
    }
    if (timed) {
      method.noteContendedRun(writesInPlace > 0);
      long now = System.nanoTime();
      boolean favoredBefore = lastTimingFavoredBuffering;
      lastTimingFavoredBuffering =
          BufferingCost.mayPay(now - timedNanos, writesInPlace, method.isYoung(now));
      // Twice, since any attempt looks long if its thread was descheduled.
      if (favoredBefore
          && lastTimingFavoredBuffering
          && BufferingCost.addsOverlap(method.nearlyAlwaysWrites())) {
        method.noteLongContendedRun();
      }
    }
  }

  private void finishedBuffered(MethodProfile method, NorecSpeculation speculation) {
    int writes = speculation.writes().entries().size();
    if (timed) {
      method.noteContendedRun(writes > 0);
      lastTimingFavoredBuffering =
          BufferingCost.hasPaid(System.nanoTime() - timedNanos, speculation.readSteps(), writes);
    }
    boolean overlapped = gate.version() - startVersion > (writes > 0 ? 2 : 0);
    method.noteBufferedCommit(
        overlapped
            && lastTimingFavoredBuffering
            && BufferingCost.addsOverlap(method.oftenWrites()));
  }
}
