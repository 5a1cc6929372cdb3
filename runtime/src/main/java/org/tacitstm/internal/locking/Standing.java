package org.tacitstm.internal.locking;

import java.util.concurrent.TimeUnit;
import jdk.internal.vm.annotation.Contended;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Pointer;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Backoff;

/**
 * Where an attempt stands in conflicts over locks. The rule is wound-wait (Rosenkrantz, Stearns and
 * Lewis, 1978). A transaction draws a ticket when it first has to wait, and keeps it through its
 * restarts. A waiter <i>wounds</i> a holder with a later ticket, and a wounded attempt gives way as
 * soon as it would wait itself. So no cycle of waits lasts, and the oldest transaction never loses.
 *
 * <p>An attempt may also be blocked in a database, out of sight, by one that waits for it here.
 * Such a cycle is found by time: a waiter that uses a database gives way soon, and any other
 * cancels the holder after a long wait.
 */
@Contended
public final class Standing {
  /** The ticket of a transaction that has never waited, which comes after all others. */
  public static final long NO_TICKET = Long.MAX_VALUE;

  private static final long PRIVILEGED = 0;

  /** Most holders that are not waiting themselves finish within these rounds. */
  private static final int ROUNDS_BEFORE_WOUNDING = Backoff.SPIN_ROUNDS / 4;

  private static final long DATABASE_USERS_PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long FIRST_PATIENCE_WITH_DATABASE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int MOST_PATIENCE_DOUBLINGS = 20;

  private final Word tickets;
  private final Word ticket = new Word();
  private final Word wounded = new Word();
  private final Pointer<Blockable> blockable = new Pointer<>();
  private volatile boolean mayBeSlow;
  private boolean hindered;
  private long waitingSinceNanos;

  /** An attempt's work in a database. */
  public static final class Blockable {
    private final Runnable canceller;
    private final int patienceDoublings;
    private volatile boolean cancelled;

    /** Makes one that rivals put up with for longer, the more often it has been cancelled. */
    public Blockable(Runnable canceller, int earlierCancellations) {
      this.canceller = canceller;
      patienceDoublings = Math.min(earlierCancellations, MOST_PATIENCE_DOUBLINGS);
    }

    public boolean isCancelled() {
      return cancelled;
    }
  }

  Standing(Word tickets) {
    this.tickets = tickets;
    ticket.setRelease(NO_TICKET);
  }

  /** Returns the ticket, for the transaction's next attempt to {@link #resume} with. */
  public long ticket() {
    long own = ticket.getVolatile();
    return own == PRIVILEGED ? NO_TICKET : own;
  }

  public void resume(long earlierTicket) {
    hindered = true;
    ticket.setRelease(earlierTicket);
  }

  /** Puts the attempt before all others. At most one attempt may be so at a time. */
  public void becomePrivileged() {
    ticket.setRelease(PRIVILEGED);
  }

  public void setBlockable(@Nullable Blockable work) {
    blockable.setRelease(work);
  }

  /** Tells whether the attempt has had to wait. */
  public boolean wasHindered() {
    return hindered;
  }

  public void noteMayBeSlow() {
    mayBeSlow = true;
  }

  boolean mayBeSlow() {
    return mayBeSlow;
  }

  void beginWait() {
    hindered = true;
    if (ticket.getVolatile() == NO_TICKET) {
      ticket.setRelease(tickets.getAndAdd(1) + 1);
    }
  }

  boolean comesAfter(Standing rival) {
    return rival.ticket.getVolatile() < ticket.getVolatile();
  }

  /** Precedes each round of a wait for a rival. Returns false if the attempt has to give way. */
  boolean mayWaitFor(Standing rival, int round) {
    boolean privileged = ticket.getVolatile() == PRIVILEGED;
    if (!privileged && wounded.getVolatile() != 0) {
      return false;
    }
    if (round >= ROUNDS_BEFORE_WOUNDING && rival.comesAfter(this)) {
      rival.wound();
    }
    if (round <= Backoff.YIELD_ROUNDS) {
      waitingSinceNanos = round == Backoff.YIELD_ROUNDS ? System.nanoTime() : 0;
      return true;
    }
    long waited = System.nanoTime() - waitingSinceNanos;
    if (!privileged && usesDatabase()) {
      return waited < DATABASE_USERS_PATIENCE_NANOS;
    }
    rival.cancelIfBlockedFor(waited, usesDatabase());
    return true;
  }

  void wound() {
    if (wounded.getVolatile() == 0) {
      wounded.setRelease(1);
    }
  }

  boolean usesDatabase() {
    return blockable.getVolatile() != null;
  }

  /** For somebody who has waited that long for this attempt, and may hold what it is blocked on. */
  void cancelIfBlockedFor(long nanos, boolean waiterUsesDatabase) {
    long patience =
        waiterUsesDatabase ? DATABASE_USERS_PATIENCE_NANOS : FIRST_PATIENCE_WITH_DATABASE_NANOS;
    Blockable work = blockable.getVolatile();
    if (work != null
        && nanos > patience << work.patienceDoublings
        && ticket.getVolatile() != PRIVILEGED) {
      work.cancelled = true;
      work.canceller.run();
    }
  }

  void reset() {
    hindered = false;
    if (mayBeSlow) {
      mayBeSlow = false;
    }
    if (ticket.getVolatile() != NO_TICKET) {
      ticket.setRelease(NO_TICKET);
    }
    if (wounded.getVolatile() != 0) {
      wounded.setRelease(0);
    }
    if (blockable.getVolatile() != null) {
      blockable.setRelease(null);
    }
  }
}
