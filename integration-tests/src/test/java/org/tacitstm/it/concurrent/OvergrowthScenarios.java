package org.tacitstm.it.concurrent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tacitstm.it.support.Transactions.assertMentions;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** For a heap of 64 MB. A transaction whose logs outgrow it is undone, and named. */
class OvergrowthScenarios {
  private static final int ROW = 1 << 13;

  /** Takes over half of the heap that is free, so that no copy of it fits. */
  private static long[][] largeTable() {
    System.gc();
    Runtime jvm = Runtime.getRuntime();
    long free = jvm.maxMemory() - jvm.totalMemory() + jvm.freeMemory();
    return new long[(int) (free * 0.55 / Long.BYTES / ROW)][ROW];
  }

  @Atomic
  private static void overwrite(long[][] table, int rows) {
    for (int row = 0; row < rows; row++) {
      Arrays.fill(table[row], 1);
    }
  }

  @Atomic
  private static long add(long[][] table) {
    long sum = 0;
    for (long[] row : table) {
      for (long cell : row) {
        sum += cell;
      }
    }
    return sum;
  }

  @Test
  void byItsWrites() {
    long[][] table = largeTable();
    Error error = assertThrows(OutOfMemoryError.class, () -> overwrite(table, table.length));
    assertMentions(error, "overwrite", "locations");
    overwrite(table, 1);
    assertEquals(ROW, Arrays.stream(table).flatMapToLong(Arrays::stream).sum());
  }

  @Test
  void byItsReads() {
    assumeTrue(Stm.algorithm().equals("norec"), "The others need not log each value");
    long[][] table = largeTable();
    assertMentions(assertThrows(OutOfMemoryError.class, () -> add(table)), "add", "locations");
  }
}
