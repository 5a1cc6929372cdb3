package org.tacitstm.benchmarks.suite;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Workload;

/** Cells of one workload whose JVMs are alive together and take turns. */
record Batch(List<Cell> cells) {
  /**
   * Runs every cell once, and then the decisive ones again. Their forks lie far apart in time, so
   * that they meet the machine in different states.
   */
  static List<Batch> of(List<Cell> cells, int forks, int together) {
    List<Batch> batches = new ArrayList<>(byWorkload(cells, together));
    for (int fork = 1; fork < forks; fork++) {
      batches.addAll(byWorkload(cells.stream().filter(Batch::isDecisive).toList(), together));
    }
    return batches;
  }

  private static List<Batch> byWorkload(List<Cell> cells, int together) {
    Map<String, List<Cell>> groups = new LinkedHashMap<>();
    for (Cell cell : cells) {
      groups.computeIfAbsent(cell.workload(), first -> new ArrayList<>()).add(cell);
    }
    List<Batch> batches = new ArrayList<>();
    for (List<Cell> group : groups.values()) {
      group.sort(Comparator.comparing(cell -> !isDecisive(cell)));
      for (int from = 0; from < group.size(); from += together) {
        batches.add(new Batch(group.subList(from, Math.min(from + together, group.size()))));
      }
    }
    return batches;
  }

  private static boolean isDecisive(Cell cell) {
    return Contenders.DECISIVE.contains(cell.contender())
        && Workload.MAIN.contains(Workload.named(cell.workload()));
  }
}
