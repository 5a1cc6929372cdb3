package org.tacitstm.internal.algorithm.auto;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.lockbased.norec.NorecSpeculation;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * One thread's choice of {@link Mode}. A first attempt that finds the lock free is optimistic and
 * never comes here, so this sees only contended attempts, and those of methods that are buffered.
 */
public final class ModeSelector {
  private static final int OPTIMISTIC_TRIES = 2;
  private static final int PARTITIONED_TRIES = 2;
  private static final int BUFFERED_TRIES = 4;
  private static final int ATTEMPTS_PER_TIMING = 8;

  /** How often an attempt may turn from its wait to a partition that it then fails to enter. */
  private static final int DETOURS_TOLERATED = 4;

  private final Auto shared;
  private final SequenceLock gate;
  private final Member member;
  private final int thread;
  private final Pace pace;

  private @Nullable MethodProfile profile;
  private Mode mode = Mode.OPTIMISTIC;
  private int attempts;
  private int partitionedTries;
  private int detours;
  private boolean timed;
  private long timedNanos;
  private long startVersion;
  private boolean lastTimingFavoredBuffering;

  public ModeSelector(Auto shared, Member member) {
    this.shared = shared;
    this.member = member;
    gate = shared.gate();
    thread = System.identityHashCode(this);
    pace = new Pace(shared.pacer, thread);
  }

  /**
   * Picks the next attempt's mode. If that is {@link Mode#PARTITIONED}, the member has entered.
   *
   * @param commits how many transactions this thread has committed
   */
  public Mode choose(MethodProfile method, int losses, boolean mayExclude, long commits) {
    timed = attempts++ % ATTEMPTS_PER_TIMING == 0 || lastTimingFavoredBuffering;
    if (losses == 0) {
      partitionedTries = 0; // Only losses use them up, not aborts to initialize a class.
    }
    if (mayJoin(mayExclude) && shared.partitions.tryJoin(member)) {
      partitionedTries++;
      profile = null;
      lastTimingFavoredBuffering = false;
      mode = Mode.PARTITIONED;
      return mode;
    }
    profile = method;
    Mode lastResort = mayExclude ? Mode.EXCLUSIVE : Mode.BUFFERED;
    if (!method.startsOptimistically()) {
      mode = losses < BUFFERED_TRIES ? Mode.BUFFERED : lastResort;
    } else if (detours == 0 && pace.standBy(method, commits, timed)) {
      timed = true; // Beside a nap it costs nothing, and such attempts are few.
      mode = lastResort;
    } else {
      boolean hopeful = losses < OPTIMISTIC_TRIES && !method.nearlyAlwaysWrites();
      mode = hopeful ? Mode.OPTIMISTIC : lastResort;
    }
    return mode;
  }

  /** Tells whether to choose again, rather than evict a partition that opens during the wait. */
  public boolean mayDetour(boolean mayExclude) {
    return detours < DETOURS_TOLERATED && mayJoin(mayExclude);
  }

  public void noteDetour() {
    detours++;
  }

  /** Follows {@link #choose}, once the attempt has done its waiting. */
  public void began() {
    detours = 0;
    if (mode == Mode.BUFFERED) {
      startVersion = gate.version();
    }
    if (timed) {
      timedNanos = System.nanoTime();
      if (mode == Mode.PARTITIONED) {
        member.closeIfAlone(timedNanos);
      }
    }
  }

  public void aborted(AbortCause cause) {
    if (profile != null && mode == Mode.BUFFERED && cause != AbortCause.RETRY) {
      profile.noteBufferedLoss();
    }
    profile = null;
  }

  /** Precedes the clearing of the last attempt's logs. */
  public void finished(boolean committed, Speculation speculation, LocationLog undo) {
    partitionedTries = 0;
    MethodProfile method = profile;
    profile = null;
    if (method == null || !committed) {
      return;
    }
    if (mode == Mode.BUFFERED) {
      finishedBuffered(method, (NorecSpeculation) speculation);
    } else if (timed) {
      finishedInPlace(method, undo);
    }
  }

  private boolean mayJoin(boolean mayExclude) {
    return mayExclude && partitionedTries < PARTITIONED_TRIES;
  }

  private void finishedInPlace(MethodProfile method, LocationLog undo) {
    long now = System.nanoTime();
    method.noteContendedRun(undo.size() > 0);
    shared.partitionPolicy.sample(undo, thread, now);
    boolean favoredBefore = lastTimingFavoredBuffering;
    lastTimingFavoredBuffering =
        BufferingCost.mayPay(now - timedNanos, undo.size(), method.isYoung(now));
    // Twice, since any attempt looks long if its thread was descheduled.
    if (favoredBefore
        && lastTimingFavoredBuffering
        && BufferingCost.addsOverlap(method.nearlyAlwaysWrites())) {
      method.noteLongContendedRun();
    }
  }

  private void finishedBuffered(MethodProfile method, NorecSpeculation speculation) {
    LocationLog written = speculation.writes().entries();
    int writes = written.size();
    if (timed) {
      long now = System.nanoTime();
      method.noteContendedRun(writes > 0);
      shared.partitionPolicy.sample(written, thread, now);
      lastTimingFavoredBuffering =
          BufferingCost.hasPaid(now - timedNanos, speculation.readSteps(), writes);
    }
    boolean overlapped = gate.version() - startVersion > (writes > 0 ? 2 : 0);
    method.noteBufferedCommit(
        overlapped
            && lastTimingFavoredBuffering
            && BufferingCost.addsOverlap(method.oftenWrites()));
  }
}
