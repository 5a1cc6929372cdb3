package org.tacitstm.it.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Box;

/** What a collector or another object layout could break. */
class MovingHeapScenarios {
  private static final int KEYS = 64;

  @Test
  void transfersKeepTheirTotalWhileObjectsMove() throws Exception {
    Map<Integer, long[]> accounts = new TreeMap<>();
    for (int key = 0; key < KEYS; key++) {
      accounts.put(key, new long[] {100});
    }
    Callable<Void> transfers =
        () -> {
          for (int i = 0; i < 5_000; i++) {
            transfer(accounts, i % KEYS, i * 7 % KEYS);
            if (i % 1_000 == 0) {
              System.gc();
              assertEquals(100L * KEYS, total(accounts));
            }
          }
          return null;
        };

    ExecutorService pool = Executors.newFixedThreadPool(2);
    for (Future<Void> done : pool.invokeAll(List.of(transfers, transfers))) {
      done.get();
    }
    pool.shutdown();

    assertEquals(100L * KEYS, total(accounts));
  }

  @Test
  void whatOnlyALogRefersToSurvivesACollection() {
    Object[] cells = {new Box(1), null};

    rolledBack(() -> replaceAndCollect(cells, 0));
    committed(() -> replaceAndCollect(cells, 1));

    assertEquals("[Box 1, Box 2]", List.of(cells).toString());
  }

  private static void replaceAndCollect(Object[] cells, int index) {
    cells[index] = new Box(2);
    collect();
  }

  @Untracked
  private static void collect() {
    System.gc();
  }

  @Atomic
  private static void transfer(Map<Integer, long[]> accounts, int from, int to) {
    accounts.put(from, new long[] {accounts.remove(from)[0] - 1});
    accounts.get(to)[0]++;
  }

  @Atomic
  private static long total(Map<Integer, long[]> accounts) {
    return accounts.values().stream().mapToLong(balance -> balance[0]).sum();
  }
}
