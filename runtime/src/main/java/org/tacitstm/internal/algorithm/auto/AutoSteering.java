package org.tacitstm.internal.algorithm.auto;

import static org.tacitstm.internal.algorithm.auto.Slowness.SLOW_NANOS;

import java.util.Objects;
import java.util.function.LongSupplier;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.MethodProfile;
import org.tacitstm.internal.algorithm.Mode;
import org.tacitstm.internal.algorithm.Steering;
import org.tacitstm.internal.locking.Phase;
import org.tacitstm.internal.locking.Seat;
import org.tacitstm.internal.locking.Standing;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * One thread's attempts under {@link Auto}. An attempt joins the locking phase if that is open. It
 * opens the phase if the regime says so, or if it <i>insists</i> on locks, as one that may be slow
 * does. Otherwise it uses the gate.
 */
@Contended // Written by every attempt, and the collector may move it beside anything.
final class AutoSteering implements Steering, SequenceLock.Waiting {
  private static final int OPTIMISTIC_TRIES = 2;

  private static final long NOT_PRIVILEGED = 0;

  private final Auto shared;
  private final Phase phase;
  private final SequenceLock gate;
  private final LongSupplier allCommits;
  private final Turns.Taker turns;
  private final Pace pace = new Pace();
  private final WaitTimer timer;

  private long gateVersion;
  private @Nullable Seat seat;
  private long privilege = NOT_PRIVILEGED;
  private long ticket = Standing.NO_TICKET;

  /** A lock that the last attempt held for reading, and lost when it came to write. */
  private long contestedKey = Seat.NO_KEY;

  /** The method of a seated attempt that insisted, with what there was when it began. */
  private @Nullable MethodProfile insisting;

  private long beganNanos;
  private long othersAtStart;

  /** The attempt has taken very many locks, and what there was when it got so far. */
  private boolean bulky;

  private long bulkySinceNanos;
  private long othersWhenBulky;

  AutoSteering(Auto shared, LongSupplier allCommits) {
    this.shared = shared;
    this.allCommits = allCommits;
    phase = shared.phase;
    gate = phase.gate();
    turns = shared.turns.new Taker();
    timer = new WaitTimer(shared.slowness);
  }

  @Override
  @ForceInline
  public @Nullable Seat tryJoin() {
    Seat entered = pace.maySkipTick() ? phase.tryEnter(seat) : null;
    if (entered != null) {
      sit(entered);
    }
    return entered;
  }

  @Override
  public long gateVersion() {
    return gateVersion;
  }

  @Override
  public @Nullable Seat seat() {
    return seat;
  }

  @Override
  public boolean tryBecomePrivileged() {
    long version = phase.privilege().version();
    if (SequenceLock.isHeld(version) || !phase.privilege().tryAcquire(version)) {
      return false;
    }
    privilege = version + 1;
    ownSeat().standing().becomePrivileged();
    return true;
  }

  @Override
  public void awaitSolitude() {
    phase.clearFor(ownSeat());
  }

  /**
   * Transactions that all take very many locks are done sooner one after another, unless the
   * governor finds otherwise. Their threads then wait for the gate without complaint, while a
   * thread with short ones still opens the phase.
   */
  @Override
  public boolean locksStillPay() {
    long now = System.nanoTime();
    if (!bulky) {
      bulky = true;
      shared.slowness.bulkyLockers.getAndAdd(1);
      bulkySinceNanos = now;
      othersWhenBulky = phase.unhinderedCommits();
      return true;
    }
    long lockNanos = ownSeat().lockNanos();
    boolean pays;
    if (shared.governor.regime() == Regime.LOCKING) {
      pays = shared.governor.allows(lockNanos);
    } else {
      pays =
          phase.isOpen()
              && (shared.slowness.bulkyLockers.getVolatile() == 1
                  || Slowness.areRepaid(lockNanos, phase.unhinderedCommits() - othersWhenBulky));
    }
    if (pays || !shared.mayExclude) {
      return true;
    }
    timer.bePatient(now, now - bulkySinceNanos);
    if (insisting != null) {
      insisting.stopLocking();
    }
    phase.close();
    return false;
  }

  @Override
  public void leaveSeat(boolean committed) {
    Seat own = ownSeat();
    if (!committed) {
      ticket = own.standing().ticket();
      contestedKey = own.lostUpgrade();
    }
    MethodProfile method = insisting;
    if (method == null) {
      vacate(committed);
    } else {
      leaveAndLearn(own, method, committed);
    }
  }

  @DontInline
  private void leaveAndLearn(Seat own, MethodProfile method, boolean committed) {
    insisting = null;
    long company = phase.unhinderedCommits() - othersAtStart;
    boolean hindered = own.standing().wasHindered();
    long lockNanos = own.lockNanos();
    vacate(committed);
    if (committed || hindered) {
      shared.slowness.judgeLocker(method, beganNanos, lockNanos, company, hindered);
    }
    if (committed && company == 0 && !hindered) {
      closePhaseUnlessWanted();
    }
  }

  @Override
  public void releasedGate(MethodProfile method, long held) {
    shared.slowness.judgeHolder(method, SequenceLock.tenure(held));
  }

  @Override
  public void noteLinking() {
    shared.slowness.noteLinking();
  }

  @Override
  public void committed(MethodProfile method, boolean wrote) {
    method.noteContendedRun(wrote);
    if (!wrote) {
      method.setSuspect(false);
    }
  }

  @Override
  public boolean goesOn(long held, int round) {
    if (phase.isOpen()) {
      return false;
    }
    boolean slow = timer.hasWaitedLong(SequenceLock.tenure(held), round);
    if (!phase.helpToEnd(slow) && slow) {
      timer.blameHolder();
      gate.askToYield(held);
    }
    return true;
  }

  void openPhase() {
    Objects.requireNonNull(phase.tryOpen(null, this)).leave(false);
  }

  @Override
  public int begin(MethodProfile method, int needs, int losses) {
    if (losses == 0) {
      ticket = Standing.NO_TICKET;
      contestedKey = Seat.NO_KEY;
    }
    boolean certain = (needs & CERTAINTY) != 0;
    boolean hopeless = losses >= OPTIMISTIC_TRIES;
    boolean insists =
        (needs & LOCKS) != 0 || method.wantsLocks() || (hopeless && !shared.mayExclude);
    keepTime(losses > 0, !insists);
    for (; ; ) {
      boolean mayOpen = insists || shared.governor.regime() == Regime.LOCKING;
      if (mayOpen || phase.isOpen()) {
        if (trySit(mayOpen, certain) && tryTakeContestedLock()) {
          method.setSuspect(false);
          return beginSeated(insists ? method : null, certain);
        }
        continue;
      }
      boolean excludes =
          certain || (shared.mayExclude && (hopeless || method.nearlyAlwaysWrites()));
      gateVersion = excludes ? gate.acquire(this) : gate.awaitFree(this);
      if (gateVersion != SequenceLock.GAVE_UP) {
        if (certain) {
          gateVersion = gate.standFirm(gateVersion);
          return Mode.ALONE;
        }
        return excludes ? Mode.EXCLUSIVE : Mode.OPTIMISTIC;
      }
    }
  }

  private boolean trySit(boolean mayOpen, boolean privileged) {
    if (privileged) {
      privilege = phase.privilege().acquire();
    }
    Seat entered = null;
    try {
      entered = phase.tryEnter(seat);
      if (entered == null && mayOpen) {
        entered = phase.tryOpen(seat, this);
      }
    } finally {
      if (entered == null) {
        dropPrivilege();
      }
    }
    if (entered == null) {
      return false;
    }
    sit(entered);
    if (privileged) {
      entered.standing().becomePrivileged();
    } else if (ticket != Standing.NO_TICKET) {
      entered.standing().resume(ticket);
    }
    return true;
  }

  /**
   * Otherwise all who want to update one object would read it together again, and all but one lose.
   */
  private boolean tryTakeContestedLock() {
    long key = contestedKey;
    contestedKey = Seat.NO_KEY;
    boolean taken = false;
    try {
      taken = key == Seat.NO_KEY || ownSeat().lock(key, true);
    } finally {
      if (!taken) {
        vacate(false);
      }
    }
    return taken;
  }

  private int beginSeated(@Nullable MethodProfile insisted, boolean privileged) {
    Seat own = ownSeat();
    if (insisted != null) {
      own.standing().noteMayBeSlow();
      insisting = insisted;
      othersAtStart = phase.unhinderedCommits();
      beganNanos = System.nanoTime();
    }
    return privileged ? Mode.PRIVILEGED : Mode.LOCKING;
  }

  private void sit(Seat entered) {
    if (seat != entered) {
      seat = entered;
    }
  }

  private void vacate(boolean committed) {
    ownSeat().leave(committed);
    dropPrivilege();
    if (bulky) {
      bulky = false;
      shared.slowness.bulkyLockers.getAndAdd(-1);
    }
  }

  private void dropPrivilege() {
    if (privilege != NOT_PRIVILEGED) {
      phase.privilege().release(privilege);
      privilege = NOT_PRIVILEGED;
    }
  }

  /** Lets the governor judge, and naps if it is another thread's turn. */
  private void keepTime(boolean lost, boolean mayNap) {
    long now = System.nanoTime();
    long sinceLast = pace.tick(now, lost, phase.isOpen());
    // Trials say little before the JIT has done its work, and add to that work.
    boolean contended = pace.isContended(now) && !shared.slowness.isCold(now);
    if (shared.governor.tick(now, contended, allCommits)) {
      closePhaseUnlessWanted();
    }
    if (mayNap
        && sinceLast < SLOW_NANOS
        && shared.governor.regime() == Regime.TURNS
        && !phase.isOpen()
        && turns.standBy(now, sinceLast)) {
      pace.wake(System.nanoTime());
    }
  }

  private void closePhaseUnlessWanted() {
    if (shared.governor.regime() != Regime.LOCKING && phase.isOpen() && !phase.hasSlowAttempts()) {
      phase.close();
    }
  }

  private Seat ownSeat() {
    return Objects.requireNonNull(seat);
  }
}
