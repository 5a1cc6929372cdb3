package org.tacitstm.internal.transaction;

import java.util.Objects;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.MethodProfile;
import org.tacitstm.internal.algorithm.Mode;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.Steering;
import org.tacitstm.internal.algorithm.SteeringAlgorithm;
import org.tacitstm.internal.locking.Seat;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.ValuesRead;
import org.tacitstm.internal.sync.SequenceLock;

/** Starts each attempt of a thread's transaction in the right mode, and commits or undoes it. */
final class AttemptControl {
  /** A need beyond those of {@link Steering}: no other transaction may run. */
  private static final int SOLITUDE = 4;

  /** A restart costs about as much as locks do in so many runs. */
  private static final int RUNS_PER_RESTART = 64;

  private static final int TRIES_TO_COMPARE = 4;

  private final Engine engine;
  private final SequenceLock gate;
  private final Waiters waiters;
  private final Attempt attempt;
  private final @Nullable Steering steering;
  private final Quiescence.@Nullable Participant quiescence;
  private final boolean routineAllowed;

  /** Nothing stands in the way of a routine attempt. */
  private boolean mayBeRoutine;

  private int losses;

  /** What the next attempt needs, as the last one found out. */
  private int needs;

  private boolean commitTried;
  private boolean blocked;

  /** The control of the attempt that this thread has set aside, if that is still running. */
  private @Nullable AttemptControl host;

  /** The attempt runs in the place of its host, which holds the gate or the only seat. */
  private boolean borrows;

  /** What keeps other transactions from an initializer that this thread is running, if anything. */
  private @Nullable GateHold hold;

  /** What the attempt has borrowed the gate from, if that is not its host. */
  private @Nullable GateHold lender;

  /** Why the attempt cannot go on once it is resumed, if a stand-in has ended it. */
  private @Nullable AbortCause interruption;

  /** The attempt has been put in {@link SetAside}, where other threads may undo it. */
  private boolean listedAsSetAside;

  private boolean hasStandIn;

  AttemptControl(Engine engine, Attempt attempt) {
    this.engine = engine;
    this.attempt = attempt;
    gate = engine.gate;
    waiters = engine.waiters;
    steering =
        engine.algorithm instanceof SteeringAlgorithm shared
            ? shared.newSteering(engine.counters)
            : null;
    quiescence = engine.quiescence == null ? null : engine.quiescence.newParticipant();
    boolean needsCommit =
        engine.algorithm instanceof SpeculatingAlgorithm speculating
            && !speculating.readersNeedNoCommit();
    routineAllowed = !needsCommit && engine.chaos == 0 && engine.serialAfter != 0;
    mayBeRoutine = routineAllowed;
  }

  /** Makes this the control of transactions that run while {@code other}'s is set aside. */
  void standInFor(AttemptControl other) {
    host = other.attempt.mode != Mode.IDLE ? other : other.host;
    hold = other.hold;
    mayBeRoutine = routineAllowed && !standsIn();
  }

  /** Keeps other transactions out until the hold is released, unless this thread already does. */
  void runAloneBetweenAttempts(GateHold offered) {
    if ((host == null || !host.tryLend()) && (hold == null || !hold.isHeld())) {
      hold = offered;
      offered.acquire();
    }
  }

  void forget(GateHold released) {
    if (hold == released) {
      hold = null;
    }
  }

  /** Precedes a wait for other transactions. No attempt may be running. */
  void stopHoldingGate() {
    if (hold != null) {
      hold.release();
    }
  }

  /** Precedes code that runs outside the attempt. {@link #resume} must follow. */
  void setAside() {
    if (!commitTried && (attempt.mode == Mode.EXCLUSIVE || attempt.mode == Mode.LOCKING)) {
      listedAsSetAside = true;
      engine.setAside.add(this);
    }
  }

  /** Undoes an attempt that is set aside, and gives up what it holds. Any thread may call it. */
  void withdraw() {
    interruption = AbortCause.PREEMPTED;
    undo();
    release(engine.comparing, false);
  }

  /** Follows code that ran while this was set aside. Returns why the attempt is over, if it is. */
  @Nullable AbortCause resume() {
    reclaim();
    if (hasStandIn) {
      engine.setAside.endStandIns();
      hasStandIn = false;
    }
    if (steering != null && attempt.mode != Mode.IDLE) {
      // Others may have waited for the linker, which says nothing of the method.
      steering.noteLinking();
      if (attempt.mode == Mode.EXCLUSIVE) {
        gate.declineToYield(attempt.gateVersion);
      }
    }
    AbortCause cause = interruption;
    interruption = null;
    return cause;
  }

  /** Tells whether the attempt borrows the gate from another, which cannot give it up. */
  boolean borrowsGate() {
    return borrows && lender == null;
  }

  @ForceInline
  boolean tryBeginRoutine(AtomicMethod method, Attempt attempt, Engine constantEngine) {
    if (!constantEngine.steered
        || !mayBeRoutine
        || !method.revocable
        || !method.profile.startsOptimistically()) {
      return false;
    }
    long version = constantEngine.gate.version();
    if (SequenceLock.isHeld(version)) {
      return false;
    }
    attempt.gateVersion = version;
    attempt.mode = Mode.OPTIMISTIC;
    return true;
  }

  /**
   * The same for one in the locking phase, or a speculative one, which is routine until it writes.
   */
  @ForceInline
  boolean tryJoinRoutinely(AtomicMethod method) {
    if (!mayBeRoutine || !method.revocable || !method.profile.startsOptimistically()) {
      return false;
    }
    if (steering == null) {
      beginSpeculative(method.profile);
      return true;
    }
    Seat seat = steering.tryJoin();
    if (seat == null) {
      return false;
    }
    attempt.mode = Mode.LOCKING;
    if (attempt.seat != seat) {
      attempt.seat = seat;
    }
    return true;
  }

  @ForceInline
  void finishRoutine(AtomicMethod method, Attempt attempt, Engine constantEngine) {
    if (attempt.mode == Mode.OPTIMISTIC) {
      attempt.mode = Mode.IDLE;
      if (attempt.created.count() == 0) {
        return; // Without the gate, only writes to new objects are logged.
      }
    } else if (attempt.mode == Mode.EXCLUSIVE
        && constantEngine.gate.seemsUnchanged(SequenceLock.tenure(attempt.gateVersion))) {
      attempt.mode = Mode.IDLE;
      constantEngine.gate.release(attempt.gateVersion);
      if (constantEngine.waiters.exist()) {
        wakeAndClear();
        return;
      }
    } else {
      finishRoutineSlowPath(method);
      return;
    }
    attempt.undo.clear();
    attempt.created.clear();
  }

  /** Begins an attempt; one that is given a log records its reads there. */
  void begin(AtomicMethod method, @Nullable ValuesRead watched) {
    mayBeRoutine = false;
    commitTried = false;
    if (watched != null || attempt.watched != null) {
      attempt.watched = watched;
      attempt.watchedVolatile = false;
    }
    attempt.unobserved = watched == null && attempt.tracer == null && engine.chaos == 0;
    // A stand-in cannot overlap with others, since it could be waiting for its own thread.
    if ((needs & SOLITUDE) != 0 || !method.revocable || standsIn() || engine.serialAfter == 0) {
      beginAlone();
    } else if (steering != null) {
      beginSteered(
          steering, method.profile, isStarving() ? needs | Steering.CERTAINTY : needs, losses);
    } else if (isStarving()) {
      beginAlone();
    } else {
      beginSpeculative(method.profile);
    }
  }

  /** Goes on alone, or else aborts so that the next attempt does. */
  void continueAlone() {
    continueCertain(SOLITUDE);
    if (attempt.mode == Mode.PRIVILEGED) {
      steering().awaitSolitude();
      attempt.mode = Mode.LAST_SEATED;
    }
  }

  /** Goes on in a mode that cannot lose, or else aborts so that the next attempt does. */
  void continueCertain() {
    continueCertain(steering == null ? SOLITUDE : Steering.CERTAINTY);
  }

  /**
   * Precedes a call that may block. Aborts if the attempt could run again without the gate, so that
   * it does. Returns false if the algorithm has no such mode.
   */
  boolean prepareToBlock(boolean toBeCertain) {
    if (steering == null) {
      return false;
    }
    noteBlocking();
    boolean mustStayAlone =
        attempt.mode == Mode.ALONE
            && (borrows || (needs & SOLITUDE) != 0 || engine.serialAfter == 0);
    if (!Mode.takesLocks(attempt.mode) && !mustStayAlone) {
      needs |= Steering.LOCKS | (toBeCertain ? Steering.CERTAINTY : 0);
      throw AbortCause.MUST_TAKE_LOCKS.abort();
    }
    return true;
  }

  /** Aborts an attempt that has taken many locks, if it would do better under the gate. */
  void reviewLocks() {
    if (attempt.mode == Mode.LOCKING && !blocked && needs == 0 && !steering().locksStillPay()) {
      throw AbortCause.PREEMPTED.abort();
    }
  }

  /** Makes the method start with locks next time. */
  void noteBlocking() {
    blocked = true;
  }

  /** Tells whether an attempt is running whose commit has not already failed. */
  boolean mayCommit() {
    return !commitTried && attempt.mode != Mode.IDLE;
  }

  /** Passes the last point at which memory can make the attempt lose. */
  void commit() {
    commitTried = true;
    attempt.tossChaos();
    if (attempt.mode == Mode.SPECULATIVE) {
      if (quiescence != null && !attempt.writes.isEmpty()) {
        quiescence.announceWrites();
      }
      attempt.speculation().commit();
    }
  }

  /** Precedes the first publication of volatile writes. It may abort. */
  void checkReadsAfterVolatileWrites() {
    // Only once, since an ordinary thread may never stop writing the field.
    if (attempt.volatileWrites != null && losses == 0 && !attempt.volatileWrites.laterReadsHold()) {
      throw AbortCause.READ_CONFLICT.abort();
    }
  }

  boolean isConsistent() {
    return switch (attempt.mode) {
      case Mode.SPECULATIVE -> attempt.speculation().isConsistent();
      // The last loads of a direct twin may be unconfirmed.
      case Mode.OPTIMISTIC -> gate.isUnchanged(attempt.gateVersion);
      default -> true;
    };
  }

  boolean isStarving() {
    return engine.serialAfter >= 0 && losses >= engine.serialAfter;
  }

  /** Tells whether committed memory still holds these values. No attempt may be running. */
  boolean matchesCommitted(LocationLog values) {
    for (int tries = 0; ; tries++) {
      try {
        return compare(values, tries);
      } catch (Abort lost) {
        if (tries == TRIES_TO_COMPARE) {
          return false; // Running the transaction again will tell.
        }
      } finally {
        release(engine.comparing, false);
      }
    }
  }

  private boolean compare(LocationLog values, int earlierTries) {
    if (steering == null) {
      attempt.gateVersion = gate.awaitFree();
      attempt.mode = Mode.OPTIMISTIC;
      engine.algorithm.awaitCommits();
    } else {
      beginSteered(steering, engine.comparing, 0, earlierTries);
    }
    for (int entry = 0; entry < values.size(); entry++) {
      attempt.openToRead(values.base(entry), values.offset(entry), values.kind(entry));
    }
    boolean matches = values.matchesMemory();
    attempt.confirmReads();
    return matches;
  }

  /**
   * Restores memory. The attempt keeps what it holds until {@link #rollBack} or {@link #finish}.
   */
  void undo() {
    attempt.undo.restoreAll();
    if (attempt.volatileWrites != null) {
      attempt.volatileWrites.undoFrom(0);
    }
  }

  /** Ends an undone attempt that another will follow. */
  void rollBack(AtomicMethod method, AbortCause cause) {
    mayBeRoutine = false;
    boolean speculated = attempt.mode == Mode.SPECULATIVE;
    end(method, false, false);
    if (cause.isLoss()) {
      needs &= Steering.LOCKS;
      losses = Math.max(losses, losses + 1);
      if (speculated && !isStarving()) {
        attempt.speculation().pauseAfterLoss(losses);
      }
    } else if (cause == AbortCause.RETRY) {
      losses = 0;
    } else if (cause == AbortCause.MUST_RUN_ALONE && (needs & Steering.CERTAINTY) == 0) {
      needs |= SOLITUDE;
    }
  }

  /** Ends the last attempt of a transaction, which has been committed or undone. */
  void finish(AtomicMethod method, boolean committed, boolean wroteUntracked) {
    losses = 0;
    needs = 0;
    commitTried = false;
    mayBeRoutine = routineAllowed && !standsIn();
    try {
      if (blocked) {
        blocked = false;
        method.profile.lockFor(RUNS_PER_RESTART);
      }
      if (steering != null && committed && Mode.checksGate(attempt.mode)) {
        steering.committed(method.profile, !attempt.undo.isEmpty());
      }
      end(method, committed, true);
    } finally {
      if (!attempt.unobserved) {
        attempt.watched = null;
        attempt.unobserved = engine.chaos == 0;
      }
    }
    if (wroteUntracked && waiters.exist()) {
      waiters.wakeThoseChanged();
    }
  }

  @DontInline
  private void finishRoutineSlowPath(AtomicMethod method) {
    if (attempt.mode == Mode.SPECULATIVE) {
      endSpeculative(method.profile, true, true);
      return;
    }
    release(method.profile, true);
    if (waiters.exist()) {
      wakeAndClear();
    } else {
      attempt.undo.clear();
      attempt.created.clear();
    }
  }

  private void continueCertain(int need) {
    boolean mayGoOn =
        switch (attempt.mode) {
          case Mode.SPECULATIVE -> false;
          case Mode.OPTIMISTIC -> attempt.tryTakeGate(gate);
          case Mode.LOCKING -> steering().tryBecomePrivileged();
          default -> true;
        };
    if (!mayGoOn) {
      needs |= need;
      throw AbortCause.MUST_RUN_ALONE.abort();
    }
    if (attempt.mode == Mode.EXCLUSIVE) {
      attempt.gateVersion = gate.standFirm(attempt.gateVersion);
      attempt.mode = Mode.ALONE;
    } else if (attempt.mode == Mode.LOCKING) {
      attempt.mode = Mode.PRIVILEGED;
    }
  }

  private void beginSteered(Steering steering, MethodProfile method, int needs, int losses) {
    attempt.mode = steering.begin(method, needs, losses);
    if (Mode.checksGate(attempt.mode)) {
      attempt.gateVersion = steering.gateVersion();
    } else if (attempt.seat != steering.seat()) {
      attempt.seat = steering.seat();
    }
  }

  private void beginSpeculative(MethodProfile method) {
    long version = gate.awaitFree();
    if (quiescence != null) {
      quiescence.begin();
    }
    attempt.mode = Mode.SPECULATIVE;
    attempt.gateVersion = version;
    attempt.speculation().begin(version, losses);
    if (method.seemsReadOnly() && attempt.unobserved) {
      attempt.quietClock = attempt.speculation().expectNoWrites();
    }
  }

  private boolean standsIn() {
    return host != null || hold != null;
  }

  private void beginAlone() {
    borrows = host != null && host.tryLend();
    if (!borrows && hold != null && hold.tryLend()) {
      lender = hold;
      borrows = true;
    }
    // Assigned with no call in between, so that an overflow cannot lose track of the gate.
    attempt.gateVersion = borrows ? gate.version() : acquireGate();
    attempt.mode = Mode.ALONE;
    if (!borrows) {
      attempt.gateVersion = gate.standFirm(attempt.gateVersion);
      engine.algorithm.awaitCommits();
    }
  }

  private long acquireGate() {
    if (host != null) {
      long held = gate.acquireWithin(BackOut.PATIENCE_NANOS);
      if (held != SequenceLock.GAVE_UP) {
        return held;
      }
      if (BackOut.isHarmlessHere()) {
        host.interruption = AbortCause.MUST_RUN_ALONE;
        throw new BackOut();
      }
    }
    return gate.acquire();
  }

  /** Makes way for a stand-in. Returns whether that can run in this attempt's place. */
  private boolean tryLend() {
    reclaim();
    if (!hasStandIn) {
      engine.setAside.beginStandIns();
      hasStandIn = true;
    }
    if (attempt.mode == Mode.LOCKING) {
      withdraw(); // The stand-in will wait for the phase to end.
      if (!mayRestartForStandIn()) {
        interruption = AbortCause.MUST_RUN_ALONE;
      }
    } else if (attempt.mode >= Mode.EXCLUSIVE) {
      continueAlone();
      if (mayRestartForStandIn()) {
        interruption = AbortCause.PREEMPTED; // If it went on, neither would be isolated.
        undo();
      }
      return true;
    }
    return false;
  }

  /** Each attempt asks again for a class that fails to load, so one has to go on in the end. */
  private boolean mayRestartForStandIn() {
    return !attempt.transaction().isIrrevocable()
        && !isStarving()
        && losses < engine.algorithm.defaultSerialAfter();
  }

  private void reclaim() {
    if (listedAsSetAside) {
      engine.setAside.remove(this);
      listedAsSetAside = false;
    }
  }

  private void end(AtomicMethod method, boolean committed, boolean last) {
    if (attempt.mode == Mode.SPECULATIVE) {
      endSpeculative(method.profile, committed, last);
      return;
    }
    release(method.profile, committed);
    if (attempt.watched != null) {
      attempt.writes.clear();
    }
    wakeAndClear();
  }

  private void release(MethodProfile method, boolean committed) {
    int mode = attempt.mode;
    attempt.mode = Mode.IDLE;
    if (Mode.takesLocks(mode)) {
      steering().leaveSeat(committed);
    } else if (Mode.holdsGate(mode) && !borrows) {
      gate.release(attempt.gateVersion);
      if (steering != null) {
        steering.releasedGate(method, attempt.gateVersion);
      }
    }
    if (lender != null) {
      lender.takeBack();
      lender = null;
    }
    borrows = false;
  }

  @DontInline
  private void wakeAndClear() {
    try {
      if (waiters.exist()) {
        waiters.wake(attempt.undo, attempt.volatileWrites);
      }
    } finally {
      attempt.undo.clear();
      attempt.created.clear();
      if (attempt.volatileWrites != null) {
        attempt.volatileWrites = null;
      }
    }
  }

  private void endSpeculative(MethodProfile method, boolean committed, boolean last) {
    attempt.mode = Mode.IDLE;
    attempt.quietClock = Speculation.NOT_QUIET;
    try {
      method.noteSpeculation(!attempt.writes.isEmpty(), committed);
      if (committed) {
        waiters.wake(attempt.writes.entries());
      }
    } finally {
      attempt.speculation().end(committed);
      attempt.undo.clear();
      attempt.created.clear();
      if (quiescence != null) {
        quiescence.end(last);
      }
    }
  }

  private Steering steering() {
    return Objects.requireNonNull(steering);
  }
}
