package org.tacitstm.internal.algorithm.auto;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Backoff;
import org.tacitstm.internal.algorithm.SequenceLock;

/**
 * One thread's choice of {@link Mode}. A first attempt that finds the lock free is optimistic and
 * never comes here, so this sees only contended attempts, and those of methods that are buffered.
 */
public final class ModeSelector {
  public static final long NOT_ACQUIRED = 0;

  /** An attempt that takes longer than this gains more by overlapping than logging costs it. */
  private static final long LONG_ATTEMPT_NANOS = 2_000;

  private static final int ATTEMPTS_PER_TIMING = 8;
  private static final int OPTIMISTIC_TRIES = 2;
  private static final int BUFFERED_TRIES = 4;
  private static final int POLITE_TRIES = 6;
  private static final int FIRST_WRITER_PAUSES = 64;

  private final SequenceLock gate;

  private @Nullable MethodProfile profile;
  private Mode mode = Mode.OPTIMISTIC;
  private int attempts;
  private boolean timed;
  private long startNanos;
  private long startVersion;
  private boolean lastTimingWasLong;

  public ModeSelector(SequenceLock gate) {
    this.gate = gate;
  }

  public Mode choose(MethodProfile method, int losses, boolean mayExclude) {
    profile = method;
    if (!method.startsOptimistically()) {
      mode = losses < BUFFERED_TRIES || !mayExclude ? Mode.BUFFERED : Mode.EXCLUSIVE;
    } else if (losses < OPTIMISTIC_TRIES && !method.nearlyAlwaysWrites()) {
      mode = Mode.OPTIMISTIC;
    } else {
      mode = mayExclude ? Mode.EXCLUSIVE : Mode.BUFFERED;
    }
    return mode;
  }

  /**
   * Returns the held version, or {@link #NOT_ACQUIRED} after some tries. Short writers cannot
   * overlap, and passing the lock between cores costs more than they do. So a writer that met
   * another stays away for a while, and lets that one run a batch from its own cache.
   */
  public long tryAcquireGate() {
    boolean writer = profile != null && profile.nearlyAlwaysWrites();
    for (int tries = 0; tries < POLITE_TRIES; tries++) {
      Backoff.spin(writer ? FIRST_WRITER_PAUSES << tries : tries);
      long version = gate.version();
      if (!SequenceLock.isHeld(version) && gate.tryAcquire(version)) {
        return version + 1;
      }
    }
    return NOT_ACQUIRED;
  }

  /** Follows {@link #choose}, once the attempt has done its waiting. */
  public void began() {
    timed = attempts++ % ATTEMPTS_PER_TIMING == 0;
    if (timed) {
      startNanos = System.nanoTime();
    }
    startVersion = gate.version();
  }

  public void aborted(AbortCause cause) {
    if (profile != null && mode == Mode.BUFFERED && cause != AbortCause.RETRY) {
      profile.noteBufferedLoss();
    }
    profile = null;
  }

  public void finished(boolean committed, boolean wrote) {
    MethodProfile method = profile;
    profile = null;
    if (method == null || !committed) {
      return;
    }
    boolean wasLong = lastTimingWasLong;
    if (timed) {
      lastTimingWasLong = System.nanoTime() - startNanos > LONG_ATTEMPT_NANOS;
    }
    if (mode == Mode.BUFFERED) {
      boolean overlapped = gate.version() - startVersion > (wrote ? 2 : 0);
      method.noteBufferedCommit(overlapped && lastTimingWasLong);
    } else {
      method.noteContendedRun(wrote);
      // Twice, since any attempt looks long if its thread was descheduled.
      if (timed && wasLong && lastTimingWasLong) {
        method.noteLongContendedRun();
      }
    }
  }
}
