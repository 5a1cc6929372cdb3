package org.tacitstm.it.concurrent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.unchecked;

import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Background;

/** A stack overflow, wherever it strikes, leaves no lock held and no commit half applied. */
@SuppressWarnings("InfiniteRecursion") // That is the point.
class StackOverflowScenarios {
  private static final long SMALL_STACK = 256 * 1024;

  private final int[] cells = new int[40];
  private int overflows;
  private int successes;
  private int brokenStates;

  @Atomic
  private void incrementAll() {
    for (int i = 0; i < cells.length; i++) {
      cells[i]++;
    }
  }

  @Atomic
  private void incrementNested() {
    cells[0]++;
    incrementAll();
    cells[0]--;
  }

  @Atomic(irrevocable = true)
  private void incrementIrrevocably() {
    incrementAll();
  }

  private int bottomless() {
    cells[0]++;
    return bottomless() + 1;
  }

  @Test
  void endlessRecursionIsUndone() throws InterruptedException {
    onSmallStack(() -> assertThrows(StackOverflowError.class, () -> committed(this::bottomless)));
    assertEquals(0, cells[0]);
    assertOthersCanCommit();
  }

  @TestFactory
  Stream<DynamicTest> atEveryDepthNearTheLimit() {
    return Stream.of(
        dynamicTest("flat", () -> sweep(this::incrementAll)),
        dynamicTest("nested", () -> sweep(this::incrementNested)),
        dynamicTest("irrevocable", () -> sweep(this::incrementIrrevocably)));
  }

  private void sweep(Runnable transaction) throws InterruptedException {
    transaction.run();
    overflows = 0;
    onSmallStack(
        () -> {
          for (int round = 0; round < 5; round++) {
            successes = 0;
            descend(transaction);
            assertFalse(Stm.inTransaction());
            transaction.run();
          }
        });
    assertTrue(overflows > 0, "No transaction overflowed");
    assertEquals(0, brokenStates, "half commits");
    assertOthersCanCommit();
  }

  /** Runs out of stack, then tries the transaction in each frame on the way back. */
  private void descend(Runnable transaction) {
    try {
      descend(transaction);
    } catch (StackOverflowError limit) {
      successes = 0;
    }
    if (successes < 20) {
      int before = cells[0];
      try {
        transaction.run();
        before++;
        successes++;
      } catch (StackOverflowError overflow) {
        overflows++;
        // It may have struck after the commit, which must then be whole.
        before = cells[0];
      }
      for (int cell : cells) {
        brokenStates += cell == before ? 0 : 1;
      }
    }
  }

  private void assertOthersCanCommit() {
    int before = cells[0];
    Background<Void> other = Background.run(this::incrementIrrevocably);
    awaitThat("another thread's transaction", other::isDone);
    incrementAll();
    assertEquals(List.of(before + 2), IntStream.of(cells).distinct().boxed().toList());
  }

  private static void onSmallStack(Runnable work) throws InterruptedException {
    FutureTask<Void> task = new FutureTask<>(work, null);
    Thread thread = new Thread(null, task, "small stack", SMALL_STACK);
    thread.start();
    thread.join();
    unchecked(task::get);
  }
}
