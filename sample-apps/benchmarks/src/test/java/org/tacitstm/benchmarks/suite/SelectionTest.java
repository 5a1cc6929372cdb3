package org.tacitstm.benchmarks.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Workload;
import picocli.CommandLine;

class SelectionTest {
  private static Selection parse(String... arguments) {
    return CommandLine.populateCommand(new Selection(), arguments);
  }

  @Test
  void theStandardPlanHasEveryAlgorithmOnEveryWorkloadAndAutoOnEightThreads() {
    List<Cell> cells = parse().cells();
    for (Workload workload : Workload.ALL) {
      if (Workload.SWEEPS.contains(workload)) {
        assertEquals(
            List.of("auto", "tl2", "norec"),
            cells.stream()
                .filter(cell -> cell.workload().equals(workload.label()))
                .map(Cell::contender)
                .toList());
        continue;
      }
      assertTrue(cells.contains(new Cell(workload.label(), "auto", 8)));
      Contenders.ALGORITHMS.forEach(
          algorithm -> assertTrue(cells.contains(new Cell(workload.label(), algorithm, 2))));
    }
    assertTrue(parse().includesStartUp());
  }

  @Test
  void filtersTakePrefixesAndDropWhatCannotRun() {
    Selection selection = parse("-w", "Tree-1*, hashmap", "-c", "unsynchronized,scala*", "-t", "3");

    assertEquals(
        List.of(
            new Cell("tree-10", "scalastm", 3),
            new Cell("hashmap", "scalastm", 3),
            new Cell("hashmap", "scalastm-maps", 3)),
        selection.cells());
    assertFalse(selection.includesStartUp());
  }

  @ParameterizedTest
  @CsvSource({
    "-w,bonk,No workload is named 'bonk'",
    "-c,deuce,No contender is named 'deuce'",
    "-t,0,at least 1",
    "--quick,--full,not both"
  })
  void aBadChoiceIsNamed(String option, String value, String complaint) {
    Exception refusal = assertThrows(IllegalArgumentException.class, parse(option, value)::cells);
    assertTrue(refusal.getMessage().contains(complaint), refusal::getMessage);
  }
}
