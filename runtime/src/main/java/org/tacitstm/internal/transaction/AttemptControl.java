package org.tacitstm.internal.transaction;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.auto.Auto;
import org.tacitstm.internal.algorithm.auto.Mode;
import org.tacitstm.internal.algorithm.auto.ModeSelector;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.sync.SequenceLock;

/** Starts each attempt of a thread's transaction in the right mode, and commits or undoes it. */
final class AttemptControl {
  /** Free, and never the gate's. */
  private static final long NO_VERSION = -2;

  private final Engine engine;
  private final SequenceLock gate;
  private final Waiters waiters;
  private final Attempt attempt;
  private final Counters counters;
  private final @Nullable ModeSelector selector;
  private final Quiescence.@Nullable Participant quiescence;
  private final boolean routineAllowed;

  /** Nothing stands in the way of a routine attempt. */
  private boolean mayBeRoutine;

  private int losses;
  private boolean mustRunAlone;
  private boolean speculating;
  private boolean commitTried;

  /** The control of the attempt that this thread has set aside, if that is still running. */
  private @Nullable AttemptControl host;

  AttemptControl(Engine engine, Attempt attempt, Counters counters) {
    this.engine = engine;
    this.attempt = attempt;
    this.counters = counters;
    gate = engine.gate;
    waiters = engine.waiters;
    selector =
        engine.algorithm instanceof Auto auto ? new ModeSelector(auto, attempt.member) : null;
    quiescence = engine.quiescence == null ? null : engine.quiescence.newParticipant();
    routineAllowed =
        engine.algorithm instanceof Auto auto
            && !auto.alwaysPartitions()
            && engine.chaos == 0
            && engine.serialAfter != 0;
    mayBeRoutine = routineAllowed;
  }

  /** Makes this the control of transactions that run while {@code other}'s is set aside. */
  void standInFor(AttemptControl other) {
    boolean otherIsRunning = other.speculating || other.attempt.inPlace;
    host = otherIsRunning ? other : other.host;
    mayBeRoutine = routineAllowed && host == null;
  }

  boolean borrowsGate() {
    return host != null && host.attempt.holdsGate();
  }

  @ForceInline
  boolean tryBeginRoutine(AtomicMethod method, Attempt attempt, Engine constantEngine) {
    if (!mayBeRoutine || !method.revocable || !method.profile.startsOptimistically()) {
      return false;
    }
    long version = constantEngine.gate.version();
    if (SequenceLock.isHeld(version)) {
      return false;
    }
    attempt.gateVersion = version;
    attempt.inPlace = true;
    return true;
  }

  @ForceInline
  void finishRoutine(Attempt attempt, Engine constantEngine) {
    attempt.inPlace = false;
    if (attempt.holdsGate()) {
      constantEngine.gate.release(attempt.gateVersion);
      attempt.gateVersion = 0;
      if (constantEngine.waiters.exist()) {
        wakeAndClear();
        return;
      }
    } else if (attempt.created.size() == 0) {
      return; // Without the gate, only writes to new objects are logged.
    }
    attempt.undo.clear();
    attempt.created.clear();
  }

  /** Begins an attempt; one that is given a log records its reads there. */
  void begin(AtomicMethod method, @Nullable LocationLog watched) {
    mayBeRoutine = false;
    commitTried = false;
    attempt.watched = watched;
    attempt.watchedVolatile = false;
    // A stand-in cannot speculate, since it could be waiting on its own thread's ownership.
    if (mustRunAlone || !method.revocable || host != null || isStarving()) {
      beginAlone();
    } else if (selector == null || watched != null) {
      beginSpeculative(gate.awaitFree());
    } else {
      while (!tryBeginAsSelected(selector, method)) {
        selector.noteDetour();
      }
      selector.began();
    }
  }

  /** Tells whether an attempt is running whose commit has not already failed. */
  boolean mayCommit() {
    return !commitTried && (speculating || attempt.inPlace);
  }

  void commit() {
    commitTried = true;
    attempt.tossChaos();
    if (speculating) {
      if (quiescence != null && !attempt.speculation.writes().isEmpty()) {
        quiescence.announceWrites();
      }
      attempt.speculation.commit();
    } else if (attempt.partitioned && !attempt.holdsGate()) {
      throw AbortCause.PREEMPTED.abort(); // It was withdrawn.
    }
  }

  boolean isConsistent() {
    if (speculating) {
      return attempt.speculation.isConsistent();
    }
    // The last loads of a direct twin may be unconfirmed.
    return !attempt.inPlace || gate.isUnchanged(attempt.gateVersion);
  }

  boolean isOnFastPath() {
    return speculating && attempt.speculation.isOnFastPath();
  }

  /** Undoes an attempt that another will follow. */
  void rollBack(AbortCause cause) {
    mayBeRoutine = false;
    boolean speculated = speculating;
    if (selector != null) {
      selector.aborted(cause);
    }
    end(false, false);
    mustRunAlone = cause == AbortCause.MUST_RUN_ALONE || (mustRunAlone && !cause.isLoss());
    if (cause.isLoss()) {
      losses = Math.max(losses, losses + 1);
      if (speculated && !isStarving()) {
        attempt.speculation.pauseAfterLoss(losses);
      }
    } else if (cause == AbortCause.RETRY) {
      losses = 0;
    }
  }

  /** Ends the last attempt of a transaction. */
  void finish(boolean committed, boolean wroteUntracked) {
    losses = 0;
    mustRunAlone = false;
    commitTried = false;
    mayBeRoutine = routineAllowed && host == null;
    try {
      if (selector != null) {
        selector.finished(committed, attempt.speculation, attempt.undo);
      }
    } finally {
      endLast(committed);
    }
    if (wroteUntracked && waiters.exist()) {
      waiters.wakeThoseChanged();
    }
  }

  private void endLast(boolean committed) {
    try {
      end(committed, true);
    } finally {
      attempt.watched = null;
    }
  }

  private boolean isStarving() {
    return engine.serialAfter >= 0 && losses >= engine.serialAfter;
  }

  /**
   * Returns false if a partition opened while the attempt waited for the gate. Evicting it would
   * make others wait, who would evict the next one, until the policy gave up on partitions.
   */
  private boolean tryBeginAsSelected(ModeSelector selector, AtomicMethod method) {
    boolean mayExclude = engine.serialAfter >= 0;
    Mode mode = selector.choose(method.profile, losses, mayExclude, counters.commits());
    if (mode == Mode.PARTITIONED) {
      beginPartitioned();
      return true;
    }
    boolean mayJoin = selector.mayDetour(mayExclude);
    long version = mode == Mode.EXCLUSIVE ? gate.acquire(mayJoin) : gate.awaitFree(mayJoin);
    if (version == SequenceLock.SUBLET) {
      return false;
    }
    if (mode == Mode.BUFFERED) {
      beginSpeculative(version);
    } else {
      // Assigned with no call in between, so that an overflow cannot lose track of the gate.
      attempt.gateVersion = version;
      attempt.inPlace = true;
    }
    return true;
  }

  private void beginSpeculative(long version) {
    if (quiescence != null) {
      quiescence.begin();
    }
    speculating = true;
    attempt.purelySpeculative =
        attempt.watched == null && attempt.tracer == null && engine.chaos == 0;
    attempt.speculation.begin(version, losses);
  }

  private void beginPartitioned() {
    attempt.partitioned = true;
    attempt.gateVersion = attempt.member.gateVersion();
    attempt.inPlace = true;
  }

  /**
   * Undoes a partitioned attempt that has been set aside, since its stand-in will wait for every
   * member to leave. The attempt aborts at its next shared access or logged store, or at its
   * commit.
   */
  private void withdrawFromPartition() {
    attempt.restoreShared();
    attempt.member.leave();
    attempt.gateVersion = NO_VERSION;
    try {
      waiters.wake(attempt.undo, 0);
    } finally {
      attempt.undo.clear();
    }
  }

  private void beginAlone() {
    if (host != null && host.attempt.partitioned && borrowsGate()) {
      host.withdrawFromPartition();
    }
    attempt.gateVersion = host != null && borrowsGate() ? host.attempt.gateVersion : gate.acquire();
    attempt.inPlace = true;
    attempt.alone = true;
    engine.algorithm.awaitCommits();
  }

  private void end(boolean committed, boolean last) {
    if (!committed) {
      attempt.restore(0);
    }
    if (speculating) {
      endSpeculative(committed, last);
      return;
    }
    if (attempt.holdsGate() && attempt.partitioned) {
      attempt.member.leave();
    } else if (attempt.holdsGate() && !borrowsGate()) {
      gate.release(attempt.gateVersion);
    }
    if (attempt.watched != null) {
      attempt.speculation.writes().clear();
    }
    attempt.gateVersion = 0;
    attempt.inPlace = false;
    attempt.partitioned = false;
    attempt.alone = false;
    // Also after undoing: a waiter may have mistaken a passing value for the one that it watches.
    wakeAndClear();
  }

  @DontInline
  private void wakeAndClear() {
    try {
      waiters.wake(attempt.undo, 0);
    } finally {
      attempt.undo.clear();
      attempt.created.clear();
    }
  }

  private void endSpeculative(boolean committed, boolean last) {
    speculating = false;
    attempt.purelySpeculative = false;
    try {
      if (committed) {
        waiters.wake(attempt.speculation.writes().entries(), 0);
      }
    } finally {
      attempt.speculation.end(committed);
      attempt.undo.clear();
      attempt.created.clear();
      if (quiescence != null) {
        quiescence.end(last);
      }
    }
  }
}
