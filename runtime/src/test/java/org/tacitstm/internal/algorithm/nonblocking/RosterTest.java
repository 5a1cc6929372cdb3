package org.tacitstm.internal.algorithm.nonblocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.algorithm.nonblocking.Roster.Seat;

class RosterTest {
  private static final int CROWD = 5_000;

  @Test
  void trimmingDropsSpareSeatsAndLosesNobody() {
    Roster<Integer> roster = new Roster<>();
    List<Seat<Integer>> seats = new ArrayList<>();
    Set<Integer> present = new HashSet<>();
    for (int occupant = 0; occupant < CROWD; occupant++) {
      seats.add(roster.enter(null, occupant));
      present.add(occupant);
    }
    for (int occupant = 0; occupant < CROWD; occupant++) {
      if (occupant % 10 != 0) {
        seats.get(occupant).leave();
        present.remove(occupant);
      }
    }
    roster.trim();
    roster.enter(seats.get(1), 1); // Its old seat has been retired.
    present.add(1);

    Set<Integer> met = new HashSet<>();
    int walked = 0;
    for (Seat<Integer> seat = roster.first(); seat != null; seat = seat.next()) {
      walked++;
      if (seat.occupant() != null) {
        met.add(seat.occupant());
      }
    }
    assertEquals(present, met);
    assertTrue(walked < CROWD / 2, walked + " seats");
  }
}
