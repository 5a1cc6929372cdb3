package org.tacitstm.benchmarks.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tacitstm.benchmarks.report.Cell;

class BatchTest {
  @Test
  void theDecisiveCellsShareABatchAndAloneAreRepeated() {
    Cell lp = new Cell("bank", "lp", 1);
    Cell auto = new Cell("bank", "auto", 1);
    Cell monitor = new Cell("bank", "synchronized", 2);
    Cell other = new Cell("skiplist-4-r90", "auto", 1);

    assertEquals(
        List.of(List.of(auto, monitor), List.of(lp), List.of(other), List.of(auto, monitor)),
        Batch.of(List.of(lp, auto, monitor, other), 2, 2).stream().map(Batch::cells).toList());
  }
}
