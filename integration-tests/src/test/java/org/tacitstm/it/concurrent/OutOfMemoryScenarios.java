package org.tacitstm.it.concurrent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Transactions.Action;

/** Needs a small heap. Running out of it leaves no lock held and no commit half applied. */
class OutOfMemoryScenarios {
  private final int[] cells = new int[60_000];
  private Object[] ballast;

  @Atomic
  private void fill(int length, int value) {
    for (int i = 0; i < length; i++) {
      cells[i] = value;
    }
  }

  @Test
  void anAllocationThatFailsIsAnExceptionLikeAnyOther() {
    List<long[]> hoard = new ArrayList<>();
    Action greedy =
        () -> {
          while (true) {
            hoard.add(new long[1 << 19]);
          }
        };
    assertThrows(OutOfMemoryError.class, () -> committed(greedy));
    assertEquals(List.of(), hoard);
    assertOthersCanCommit();
  }

  @Test
  void aLogThatCannotGrowLeavesAllOrNothing() {
    fill(100, 0);
    int failures = 0;
    int halfCommits = 0;
    exhaustTheHeap();
    for (int value = 1; ballast != null; value++) {
      try {
        fill(cells.length, value);
        ballast = null;
      } catch (OutOfMemoryError expected) {
        failures++;
        release(value);
      }
      for (int cell : cells) {
        halfCommits += cell == cells[0] ? 0 : 1;
      }
    }

    assertTrue(failures > 0, "No transaction ran out of memory");
    assertEquals(0, halfCommits);
    assertFalse(Stm.inTransaction());
    assertOthersCanCommit();
  }

  private void exhaustTheHeap() {
    try {
      while (true) {
        ballast = new Object[] {ballast, new byte[32 * 1024]};
      }
    } catch (OutOfMemoryError full) {
      release(1);
    }
  }

  private void release(int step) {
    for (int i = 0; i < step * step && ballast != null; i++) {
      ballast = (Object[]) ballast[0];
    }
  }

  private void assertOthersCanCommit() {
    Background<Void> other = Background.run(() -> fill(cells.length, -1));
    awaitThat("another thread's transaction", other::isDone);
    other.result();
    assertEquals(-cells.length, IntStream.of(cells).sum());
  }
}
