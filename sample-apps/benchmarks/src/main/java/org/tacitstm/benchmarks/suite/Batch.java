package org.tacitstm.benchmarks.suite;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.workload.Contenders;

/**
 * Cells of one workload whose JVMs are alive together and take turns.
 *
 * @param forks how many times the batch is run, in new JVMs
 */
record Batch(List<Cell> cells, int forks) {
  /** Keeps the contenders that decide a target together, and repeats only those. */
  static List<Batch> of(List<Cell> cells, Timing timing) {
    record Group(String workload, boolean decisive) {}
    Map<Group, List<Cell>> groups = new LinkedHashMap<>();
    for (Cell cell : cells) {
      Group group = new Group(cell.workload(), Contenders.DECISIVE.contains(cell.contender()));
      groups.computeIfAbsent(group, first -> new ArrayList<>()).add(cell);
    }
    List<Batch> batches = new ArrayList<>();
    groups.forEach(
        (group, members) -> {
          for (int from = 0; from < members.size(); from += timing.together) {
            int to = Math.min(from + timing.together, members.size());
            batches.add(new Batch(members.subList(from, to), group.decisive ? timing.forks : 1));
          }
        });
    return batches;
  }

  int jvms() {
    return cells.size() * forks;
  }
}
