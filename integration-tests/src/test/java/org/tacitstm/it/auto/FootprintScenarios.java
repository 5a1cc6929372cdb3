package org.tacitstm.it.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;

/** Memory follows distinct locations, and is given back. For a heap of 64 MB. */
class FootprintScenarios {
  private final int[] grid = new int[1024];
  private final Box counter = new Box();

  private void raiseAll() {
    for (int i = 0; i < grid.length; i++) {
      grid[i]++;
    }
  }

  @Test
  void aBillionUpdatesOfOneArray() {
    committed(
        () -> {
          for (int pass = 0; pass < 1_000_000; pass++) {
            raiseAll();
          }
        });
    assertEquals(1_024_000_000, Arrays.stream(grid).sum());
  }

  @Test
  void millionsOfUpdatesOfAFieldAndOfScatteredElementsAreUndone() {
    rolledBack(
        () -> {
          for (int i = 0; i < 4_000_000; i++) {
            counter.value++;
            grid[(i * 37) & 1023]++;
          }
        });
    assertEquals(0, counter.value + Arrays.stream(grid).sum());
  }

  @Test
  void nestedCallsThatEachSaveTheArrayAgainAreUndone() {
    rolledBack(
        () -> {
          for (int call = 0; call < 20_000; call++) {
            committed(this::raiseAll);
          }
        });
    assertEquals(0, Arrays.stream(grid).sum());
  }

  @Test
  void idleThreadsGiveTheirLogsBack() throws InterruptedException {
    Box[] boxes = Stream.generate(Box::new).limit(20_000).toArray(Box[]::new);
    long[] cells = new long[50_000];
    Runnable large =
        () ->
            committed(
                () -> {
                  for (Box box : boxes) {
                    box.value += new Box(1).value;
                  }
                  Arrays.fill(cells, 1);
                });
    large.run();
    long before = heapInUse();
    CountDownLatch end = new CountDownLatch(1);
    List<Background<Void>> threads = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      CountDownLatch idle = new CountDownLatch(1);
      threads.add(
          Background.run(
              () -> {
                try {
                  large.run();
                } finally {
                  idle.countDown();
                }
                end.await();
              }));
      idle.await();
    }
    long perThread = (heapInUse() - before) / threads.size();
    end.countDown();
    threads.forEach(Background::result);
    assertTrue(perThread < 50_000, perThread + " bytes for each thread");
  }

  private static long heapInUse() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
