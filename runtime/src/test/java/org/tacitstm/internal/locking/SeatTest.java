package org.tacitstm.internal.locking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Locks on more parts than the explorer's variables have. */
class SeatTest {
  private static final int HASH = 7;
  private static final int PARTS = 4;

  private final Seats seats = new Seats(new Dimensions(2, 2, 32, 8));

  @Test
  void aRangeLocksEachOfItsPartsAndNoOther() {
    Seat owner = seats.tryOccupy(null);

    assertTrue(owner.lockParts(HASH, 1, 2, true));

    assertEquals(List.of(1, 2), partsRefused(false));
  }

  @Test
  void readingKeepsAnEarlierLockForWriting() {
    Seat owner = seats.tryOccupy(null);

    assertTrue(owner.lock(Keys.of(HASH, 1), true));
    assertTrue(owner.lockParts(HASH, 0, 2, false));
    assertTrue(owner.lock(Keys.of(HASH, 1), false));

    assertEquals(List.of(1), partsRefused(false));
    assertEquals(List.of(0, 1, 2), partsRefused(true));
  }

  /** Under the explorer's low limits, the seat gives up a table that has grown so. */
  @Test
  void aSeatThatHeldManyLocksStartsAfresh() {
    for (int last = PARTS; last <= 2 * PARTS; last += PARTS) {
      Seat owner = seats.tryOccupy(null);
      assertTrue(owner.lockParts(HASH, 0, last, true));
      assertEquals(List.of(0, 1, 2, 3), partsRefused(false));
      owner.leave(true);
      assertEquals(List.of(), partsRefused(true));

      assertTrue(seats.tryOccupy(owner).lockParts(HASH, 2, 2, true));
      assertEquals(List.of(2), partsRefused(false));
      owner.leave(true);
    }
  }

  /** A rival that is wounded gives way in place of waiting. */
  private List<Integer> partsRefused(boolean toWrite) {
    List<Integer> refused = new ArrayList<>();
    for (int part = 0; part < PARTS; part++) {
      Seat rival = seats.tryOccupy(seats.count() > 1 ? seats.get(1) : null);
      rival.standing().wound();
      if (!rival.lock(Keys.of(HASH, part), toWrite)) {
        refused.add(part);
      }
      rival.leave(false);
    }
    return refused;
  }
}
