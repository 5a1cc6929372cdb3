package org.tacitstm.internal.locking;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Pointer;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * The locking phase: a time in which the gate is held for all who come, and each of them locks what
 * it uses. Once the phase is ending, nobody enters. Whoever then finds the seats empty frees the
 * gate. Any ordinary wait for the gate ends the phase.
 */
public final class Phase implements SequenceLock.Waiting {
  private static final long CLOSED = 0;
  private static final long OPEN = 1;

  /** Ending because it no longer pays. It opens again if that takes long. */
  private static final long CLOSING = 2;

  /** Ending because a transaction has to run alone. */
  private static final long EVICTING = 3;

  private static final long STATUS = 3;

  private final SequenceLock gate = new SequenceLock(this);

  /** Held by the one attempt that may be irrevocable, or otherwise sure to win. */
  private final SequenceLock privilege = new SequenceLock();

  /** The status, below a count of its changes. */
  private final Word state = new Word();

  /** When the phase began to end. */
  private final Word endingSinceNanos = new Word();

  /** Made on first use, since most programs never need them. */
  private final Pointer<Seats> seats = new Pointer<>();

  private final Dimensions dimensions;

  public Phase(int mostSeats, int directorySlots) {
    this(new Dimensions(mostSeats, directorySlots));
  }

  public Phase(Dimensions dimensions) {
    this.dimensions = dimensions;
  }

  /** Loads the classes that locking needs, since a barrier may have no stack for that. */
  public static void initialize() {
    Seat seat = Objects.requireNonNull(new Seats(new Dimensions(1, 2)).tryOccupy(null));
    boolean unused = seat.lock(Keys.of(Usage.NONE, 0, 0), true);
  }

  public SequenceLock gate() {
    return gate;
  }

  public SequenceLock privilege() {
    return privilege;
  }

  public boolean isOpen() {
    return (state.getVolatile() & STATUS) == OPEN;
  }

  /** Returns an occupied seat, or null if the phase is not open. */
  public @Nullable Seat tryEnter(@Nullable Seat preferred) {
    for (int round = 0; isOpen(); round++) {
      Seat seat = seats().tryOccupy(preferred);
      if (seat == null) {
        Backoff.await(round);
        continue;
      }
      // Occupying and ending are both CASes: this sees the ending, or its finisher sees the seat.
      if (isOpen()) {
        return seat;
      }
      seat.leave(false);
    }
    return null;
  }

  /** Opens the phase and enters it, or returns null if the wait for the gate gives up. */
  public @Nullable Seat tryOpen(@Nullable Seat preferred, SequenceLock.Waiting waiting) {
    if (seats.getVolatile() == null) {
      seats.compareAndSet(null, new Seats(dimensions));
    }
    long held = gate.acquire(waiting);
    if (held == SequenceLock.GAVE_UP) {
      return null;
    }
    Seat seat = null;
    try {
      // First, so that an eviction cannot starve the opener.
      seat = seats().tryOccupy(preferred);
    } finally {
      if (seat == null) {
        gate.release(held);
      }
    }
    if (seat != null) {
      gate.standFirm(held);
      state.setRelease(next(state.getVolatile(), OPEN));
    }
    return seat;
  }

  public Usage usage() {
    if (seats.getVolatile() == null) {
      return Usage.NONE;
    }
    long lockNanos = 0;
    int count = seats().count();
    for (int number = 0; number < count; number++) {
      lockNanos += seats().get(number).allLockNanos.getVolatile();
    }
    return new Usage(count, unhinderedCommits(), lockNanos);
  }

  /** Counts the attempts that have committed without having waited for a lock. */
  public long unhinderedCommits() {
    long commits = 0;
    for (int number = 0; number < seats().count(); number++) {
      commits += seats().get(number).unhinderedCommits.getVolatile();
    }
    return commits;
  }

  /** Tells whether the open phase might take long to end. */
  public boolean hasSlowAttempts() {
    for (int number = 0; number < seats().count(); number++) {
      if (seats().get(number).standing().mayBeSlow()) {
        return true;
      }
    }
    return false;
  }

  /** Begins to end an open phase, and finishes that if nobody is inside. */
  public void close() {
    long seen = state.getVolatile();
    if ((seen & STATUS) == OPEN && state.compareAndSet(seen, next(seen, CLOSING))) {
      boolean unused = helpToEnd(false);
    }
  }

  /**
   * Frees the gate if the phase is ending and empty. Returns false if the phase is closed, and so
   * some thread holds the gate.
   *
   * @param impatient whether to open it again rather than wait, if nobody needs it to end
   */
  public boolean helpToEnd(boolean impatient) {
    long seen = state.getVolatile();
    long status = seen & STATUS;
    if (status == CLOSED || status == OPEN) {
      return status == OPEN;
    }
    if (seats().areVacantExcept(null)) {
      if (state.compareAndSet(seen, next(seen, CLOSED))) {
        gate.release(gate.version());
      }
    } else if (status == CLOSING && impatient) {
      state.compareAndSet(seen, next(seen, OPEN));
    }
    return true;
  }

  /** Waits until the privileged attempt in this seat is the only one. Nobody enters after it. */
  public void clearFor(Seat privileged) {
    privileged.dropLatch();
    while (!evict()) {
      Thread.onSpinWait();
    }
    for (int round = 0; !seats().areVacantExcept(privileged); round++) {
      for (int number = 0; number < seats().count(); number++) {
        seats().get(number).standing().wound(); // It may be waiting for this attempt's locks.
      }
      cancelThoseBlocked(round, privileged.standing().usesDatabase());
      Backoff.await(round);
    }
  }

  @Override
  public boolean goesOn(long held, int round) {
    if (evict() && helpToEnd(false)) {
      cancelThoseBlocked(round, false);
    }
    return true;
  }

  /** Returns whether the status is now {@link #EVICTING}. */
  private boolean evict() {
    long seen = state.getVolatile();
    long status = seen & STATUS;
    if (status == CLOSED || status == EVICTING) {
      return status == EVICTING;
    }
    endingSinceNanos.setRelease(System.nanoTime());
    return state.compareAndSet(seen, next(seen, EVICTING));
  }

  private void cancelThoseBlocked(int round, boolean waiterUsesDatabase) {
    if (round > Backoff.YIELD_ROUNDS) {
      long waited = System.nanoTime() - endingSinceNanos.getVolatile();
      for (int number = 0; number < seats().count(); number++) {
        seats().get(number).standing().cancelIfBlockedFor(waited, waiterUsesDatabase);
      }
    }
  }

  private Seats seats() {
    return Objects.requireNonNull(seats.getVolatile());
  }

  private static long next(long state, long status) {
    return (state | STATUS) + 1 + status;
  }
}
