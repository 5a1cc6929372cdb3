package org.tacitstm.internal.locking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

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

  @Test
  void keysWithOnePlaceInTheTableKeepTheirOwnLocks() {
    long[] keys = {1L << 40, 2L << 40, 3L << 40};
    Seat owner = seats.tryOccupy(null);
    assertTrue(owner.lock(keys[0], true));
    assertTrue(owner.lock(keys[1], true));
    assertTrue(owner.lock(keys[1], true));
    assertEquals(2, owner.lockCount());

    Seat rival = seats.tryOccupy(null);
    rival.standing().wound();
    assertFalse(rival.lock(keys[0], false));
    assertFalse(rival.lock(keys[1], false));
    assertTrue(rival.lock(keys[2], false));
  }

  /** Locking twins work a part out for themselves, and must meet logged twins at the same lock. */
  @Test
  void aLocationBelongsToThePartThatTwinsLock() {
    assertEquals(Keys.WHOLE, Keys.partOf(this, 16, Kind.LONG));
    assertEquals(112, Keys.partOf(SeatTest.class, 112, Kind.LONG));
    long element = Layout.elementOffset(Kind.LONG, 64);
    assertEquals(16, Keys.partOf(new long[4096], element, Kind.LONG));
    assertEquals(2, Keys.partOf(new long[4097], element, Kind.LONG));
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
