package org.tacitstm.internal.locking;

import java.util.Objects;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.References;
import org.tacitstm.internal.memory.Word;

/** As many {@link Seat}s as have been needed at once. Threads keep none between attempts. */
final class Seats {
  private final References<Seat> seats;
  private final Word count = new Word();
  private final Word tickets = new Word();
  private final Directory directory;
  private final Dimensions dimensions;

  Seats(Dimensions dimensions) {
    this.dimensions = dimensions;
    seats = new References<>(dimensions.seats());
    directory = new Directory(dimensions.directorySlots());
  }

  @ForceInline
  int count() {
    return (int) count.getVolatile();
  }

  Seat get(int number) {
    return Objects.requireNonNull(seats.getVolatile(number));
  }

  /**
   * Occupies a seat, or returns null if all are taken. A thread that prefers the one that it had
   * last time soon has one to itself.
   */
  @Nullable Seat tryOccupy(@Nullable Seat preferred) {
    if (preferred != null && preferred.tryOccupy()) {
      return preferred;
    }
    for (int number = 0; number < seats.length(); number++) {
      if (number == count()) {
        add(number);
      }
      if (get(number).tryOccupy()) {
        return get(number);
      }
    }
    return null;
  }

  /** Tells whether each seat but one was free when it was looked at. */
  boolean areVacantExcept(@Nullable Seat own) {
    for (int number = 0; number < count(); number++) {
      if (get(number) != own && get(number).isOccupied()) {
        return false;
      }
    }
    return true;
  }

  private void add(int number) {
    seats.compareAndSet(number, null, new Seat(number, this, directory, tickets, dimensions));
    count.compareAndSet(number, number + 1L);
  }
}
