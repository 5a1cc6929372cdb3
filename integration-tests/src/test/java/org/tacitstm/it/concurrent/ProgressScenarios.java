package org.tacitstm.it.concurrent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Background.inParallel;
import static org.tacitstm.it.support.Background.race;
import static org.tacitstm.it.support.Transactions.committed;

import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.StaysRevocable;
import org.tacitstm.it.support.Transactions;
import org.tacitstm.it.support.Transactions.Action;

/** Every transaction finishes. */
@ExtendWith(StaysRevocable.class)
class ProgressScenarios {
  @Test
  void twoLongTransactionsInOppositeOrderBothCommit() {
    int[] cells = new int[2000];
    inParallel(
        2,
        thread -> {
          for (int round = 0; round < 10; round++) {
            committed(
                () -> {
                  for (int i = 0; i < cells.length; i++) {
                    cells[thread == 0 ? i : cells.length - 1 - i]++;
                  }
                });
          }
        });
    assertEquals(Set.of(20), IntStream.of(cells).boxed().collect(Collectors.toSet()));
  }

  @Test
  void aLongTransactionAmongHotShortOnesCommits() {
    Box hot = new Box();
    Box slow = new Box();
    Action longOne =
        () -> {
          int before = hot.value;
          dawdle();
          slow.value += 1 + hot.value - before;
          hot.value = 0;
        };
    AtomicInteger commits = new AtomicInteger();
    Runnable shortOne = () -> committed(() -> hot.value++);
    race(
        3,
        shortOne,
        shortOne,
        () -> {
          committed(longOne);
          commits.incrementAndGet();
        });
    assertEquals(commits.get(), slow.value);
  }

  @Untracked
  private static void dawdle() {
    LockSupport.parkNanos(1_000_000);
  }

  @Test
  void moreThreadsThanAnyTableOfSlotsAllCommit() {
    Box counter = new Box();
    int threads = 150;
    inParallel(
        threads,
        thread -> {
          committed(() -> counter.value++);
          committed(() -> assertTrue(counter.value == threads || Transactions.<Boolean>retry()));
        });
    assertEquals(threads, counter.value);
  }
}
