package org.tacitstm.agent.internal.diagnostics.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.diagnostics.trace.Observer.Aborted;
import org.tacitstm.agent.internal.diagnostics.trace.Observer.Blame;
import org.tacitstm.agent.internal.diagnostics.trace.Observer.Ended;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.transaction.Tracer;

/**
 * Times one transaction's attempts, and works out what each conflict was over.
 *
 * <p>Algorithms cannot say: they know a hashed slot, or only that somebody has written. So the
 * trace keeps the values that the attempt met, and blames those that have changed.
 */
final class TransactionTrace implements Tracer {
  private static final int MOST_LOCATIONS_BLAMED = 64;

  /** Some milliseconds in all. */
  private static final int ROUNDS_FOR_THE_WINNER = 150;

  private final String method;
  private final List<Observer> observers;
  private final SequenceLock gate;
  private final RecentWrites recentWrites;
  private final Footprint footprint = new Footprint();

  /** When the transaction began, or its latest attempt was aborted. */
  private long idleSince = System.nanoTime();

  private long attemptStart;
  private boolean running;
  private long waitingNanos;
  private long sleepingNanos;
  private long accesses;
  private @Nullable ForcingCall forcingCall;
  private long irrevocableSince;

  // The latest abort, as it was found before the undoing.
  private @Nullable AbortCause cause;
  private long abortedNanos;
  private long gateAtAbort;
  private List<Location> staleReads = List.of();
  private @Nullable Location obstacle;

  TransactionTrace(
      String method, List<Observer> observers, SequenceLock gate, RecentWrites recentWrites) {
    this.method = method;
    this.observers = observers;
    this.gate = gate;
    this.recentWrites = recentWrites;
  }

  @Override
  public void began() {
    attemptStart = System.nanoTime();
    running = true;
    addIdleTime(attemptStart);
  }

  @Override
  public void beforeRead(Object base, long offset, int kind) {
    accesses++;
    footprint.addRead(base, offset, kind);
  }

  @Override
  public void beforeWrite(Object base, long offset, int kind) {
    accesses++;
    if (footprint.addWrite(base, offset, kind)) {
      recentWrites.note(base, offset);
    }
  }

  @Override
  public void foundArray(Object array, String field) {
    footprint.addArray(array, field);
  }

  @Override
  public void becameIrrevocable(String reason) {
    forcingCall = ForcingCall.onThisStack(reason, method);
    irrevocableSince = System.nanoTime();
  }

  @Override
  public void beforeUndo(AbortCause cause, boolean reachedCommit) {
    long now = System.nanoTime();
    this.cause = cause;
    gateAtAbort = gate.version();
    abortedNanos = running ? now - attemptStart : 0;
    running = false;
    try {
      if (isConflict(cause)) {
        staleReads = footprint.reads.changed(MOST_LOCATIONS_BLAMED);
        obstacle = reachedCommit ? null : findObstacle(cause);
      }
    } catch (VirtualMachineError failure) {
      drop(failure);
    }
    idleSince = now;
  }

  @Override
  public void afterUndo() {
    AbortCause cause = this.cause;
    try {
      if (cause != null) {
        Aborted attempt =
            new Aborted(
                method,
                cause,
                abortedNanos,
                footprint.reads.size(),
                footprint.writes.size(),
                isConflict(cause) ? blame() : null);
        for (Observer observer : observers) {
          observer.aborted(attempt);
        }
      }
    } catch (RuntimeException | VirtualMachineError | LinkageError failure) {
      drop(failure);
    }
    footprint.clear();
    staleReads = List.of();
    obstacle = null;
  }

  @Override
  public void ended(boolean committed) {
    long now = System.nanoTime();
    if (!running) {
      addIdleTime(now);
    }
    try {
      Ended transaction =
          new Ended(
              method,
              committed,
              running ? now - attemptStart : 0,
              waitingNanos,
              sleepingNanos,
              footprint.reads.size(),
              footprint.writes.size(),
              accesses,
              forcingCall,
              forcingCall == null ? 0 : now - irrevocableSince);
      for (Observer observer : observers) {
        observer.ended(transaction);
      }
    } catch (RuntimeException | VirtualMachineError | LinkageError failure) {
      drop(failure);
    }
  }

  private void addIdleTime(long now) {
    if (cause == AbortCause.RETRY) {
      sleepingNanos += now - idleSince;
    } else {
      waitingNanos += now - idleSince;
    }
  }

  private static boolean isConflict(AbortCause cause) {
    return switch (cause) {
      case CHAOS, HTM_CAPACITY, HTM_SPURIOUS, HTM_NO_CONTEXT, NO_PROCESS, SPOILED_VALIDATION ->
          false;
      default -> cause.isLoss();
    };
  }

  /** Returns the location that the attempt was about to access, if that is what stopped it. */
  private @Nullable Location findObstacle(AbortCause cause) {
    Location last = footprint.lastAccess();
    if (last == null || cause == AbortCause.READ_CONFLICT || cause == AbortCause.WRITE_CONFLICT) {
      return last;
    }
    // Other aborts strike at whatever access comes next, so it takes another's write to blame it.
    return footprint.endsWithRead() && recentWrites.hasWriteSince(idleSince, last.base, last.offset)
        ? last
        : null;
  }

  private Blame blame() {
    List<Location> changed = staleReads;
    if (changed.isEmpty()) {
      awaitWinner();
      changed = footprint.reads.changed(MOST_LOCATIONS_BLAMED);
    }
    if (changed.isEmpty()) {
      changed = footprint.writes.changed(MOST_LOCATIONS_BLAMED);
    }
    if (!changed.isEmpty()) {
      return footprint.blame(changed, false);
    }
    return obstacle == null ? Blame.NONE : footprint.blame(List.of(obstacle), true);
  }

  /**
   * Gives a winner that works in place the time to write. The next attempt has to wait for it
   * anyway, but this wait has a bound, since the winner may itself wait for a rollback hook.
   */
  private void awaitWinner() {
    int rounds = SequenceLock.isHeld(gateAtAbort) ? ROUNDS_FOR_THE_WINNER : 0;
    for (int round = 0; round < rounds && gate.version() == gateAtAbort; round++) {
      Backoff.await(round);
    }
  }

  // The transaction's outcome matters more than its record.
  private void drop(Throwable failure) {
    Log.debug("could not trace {}: {}", method, failure);
  }
}
