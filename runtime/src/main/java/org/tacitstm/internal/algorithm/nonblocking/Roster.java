package org.tacitstm.internal.algorithm.nonblocking;

import jdk.internal.vm.annotation.Contended;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Pointer;

/**
 * The transactions that others have to find, each on a leased seat. Seats are added when all are
 * taken, so entering never waits, however many threads there are or have stalled.
 *
 * <p>Seats join only at the head and a retired seat stays retired. A link therefore skips nothing
 * but retired seats, whatever races there are between those who unlink.
 */
public final class Roster<T> {
  /** This many of the newest seats are offered to newcomers, and are never retired. */
  private static final int KEPT = Math.max(8, 2 * Runtime.getRuntime().availableProcessors());

  private static final int NEW_SEATS_PER_TRIM = 64;

  private final Pointer<Seat<T>> newest = new Pointer<>(new Seat<>(null, null));

  /** Seats the occupant with a full fence. A thread passes in the seat that it had last time. */
  public Seat<T> enter(@Nullable Seat<T> preferred, T occupant) {
    return preferred != null && preferred.take(occupant) ? preferred : enterSlowPath(occupant);
  }

  /** Returns the start of a walk that meets everybody who has entered and not left. */
  public @Nullable Seat<T> first() {
    return newest.getVolatile();
  }

  /** Retires the spare seats that a crowd has left behind. Never allocates. */
  public void trim() {
    Seat<T> last = first();
    if (last == null || last.number < KEPT) {
      return;
    }
    int position = 1;
    for (Seat<T> seat = last.next(); seat != null; seat = seat.next()) {
      if (position++ >= KEPT && seat.retire()) {
        Memory.storeReferenceRelease(last, Seat.NEXT, seat.next());
      } else {
        last = seat;
      }
    }
  }

  private Seat<T> enterSlowPath(T occupant) {
    while (true) {
      Seat<T> head = first();
      Seat<T> seat = head;
      for (int position = 0; seat != null && position < KEPT; position++) {
        if (seat.take(occupant)) {
          return seat;
        }
        seat = seat.next();
      }
      Seat<T> added = new Seat<>(head, occupant);
      if (added.number % NEW_SEATS_PER_TRIM == 0) {
        trim();
      }
      if (newest.compareAndSet(head, added)) {
        return added;
      }
    }
  }

  /** A place for one transaction at a time. */
  @Contended
  public static final class Seat<T> {
    private static final long OCCUPANT = Layout.fieldOffset(Seat.class, "occupant");
    private static final long NEXT = Layout.fieldOffset(Seat.class, "next");

    /** How many seats were added before this one. */
    private final long number;

    /** Null if the seat is free, and the seat itself if it is retired. */
    @SuppressWarnings("unused") // Reached by offset.
    private @Nullable Object occupant;

    @SuppressWarnings("unused") // Reached by offset.
    private @Nullable Seat<T> next;

    private Seat(@Nullable Seat<T> next, @Nullable T occupant) {
      this.next = next;
      this.occupant = occupant;
      number = next == null ? 0 : next.number + 1;
    }

    @SuppressWarnings("unchecked") // Besides the seat itself, only a T is ever stored.
    public @Nullable T occupant() {
      Object seen = Memory.loadReferenceVolatile(this, OCCUPANT);
      return seen == this ? null : (T) seen;
    }

    @SuppressWarnings("unchecked") // Links stay within one roster.
    public @Nullable Seat<T> next() {
      return (Seat<T>) Memory.loadReferenceVolatile(this, NEXT);
    }

    public void leave() {
      // Pairs with the load in occupant(): who finds the seat free sees all that was done on it.
      Memory.storeReferenceRelease(this, OCCUPANT, null);
    }

    private boolean take(Object newcomer) {
      return Memory.compareAndSetReference(this, OCCUPANT, null, newcomer);
    }

    private boolean retire() {
      Object seen = Memory.loadReferenceVolatile(this, OCCUPANT);
      return seen == this || (seen == null && take(this));
    }
  }
}
