package org.tacitstm.it.concurrent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tacitstm.it.support.Transactions.assertMentions;

import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** For a heap of 64 MB. A transaction whose logs outgrow it is undone, and named. */
class OvergrowthScenarios {
  private static final int OVER_HALF_THE_HEAP = 4_300_000;

  @Atomic
  private static void overwrite(long[] cells, int count) {
    for (int i = 0; i < count; i++) {
      cells[i] = 1;
    }
  }

  @Atomic
  private static long add(long[] cells) {
    long sum = 0;
    for (long cell : cells) {
      sum += cell;
    }
    return sum;
  }

  @Test
  void byItsWrites() {
    long[] cells = new long[OVER_HALF_THE_HEAP];
    Error error = assertThrows(OutOfMemoryError.class, () -> overwrite(cells, cells.length));
    assertMentions(error, "overwrite", "locations");
    overwrite(cells, 3);
    assertEquals(3, Arrays.stream(cells).sum());
  }

  @Test
  void byItsReads() {
    assumeTrue(Set.of("norec", "hynorec").contains(Stm.algorithm()), "Reads are logged by slot");
    long[] cells = new long[OVER_HALF_THE_HEAP];
    assertMentions(assertThrows(OutOfMemoryError.class, () -> add(cells)), "add", "locations");
  }
}
