package org.tacitstm.benchmarks.suite;

import static org.tacitstm.benchmarks.workload.Contenders.AUTO;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Workload;

/** How much of the matrix a run covers. */
enum Plan {
  /** The bank, the tree and the maps, for the default algorithm and its nearest rivals. */
  QUICK,
  /** Everything that a target or a paper's claim needs, and every contender on every workload. */
  STANDARD,
  /** Every cell. */
  FULL;

  private static final List<String> IN_AVSTM_PAPER = List.of("avstm", "dstm", "tl2", "tl2-avstm");
  private static final List<String> QUICK_CONTENDERS =
      List.of(AUTO, Contenders.SYNCHRONIZED, Contenders.SCALA_STM);
  private static final List<Workload> QUICK_WORKLOADS =
      List.of(Workload.BANK, Workload.TREE_10, Workload.HASHMAP, Workload.TREEMAP);

  List<Workload> workloads() {
    return this == QUICK ? QUICK_WORKLOADS : Workload.ALL;
  }

  List<String> contenders() {
    return this == QUICK ? QUICK_CONTENDERS : Contenders.ALL;
  }

  List<Integer> threadCounts(int cores) {
    List<Integer> counts = new ArrayList<>(List.of(1, 2));
    if (this != QUICK) {
      counts.add(8);
      for (int more = 16; more <= cores; more *= 2) {
        counts.add(more);
      }
    }
    return counts;
  }

  /** Tells whether a cell is worth its time when no thread counts were asked for. */
  boolean needs(Workload workload, String contender, int threads, int cores) {
    if (this != STANDARD) {
      return true;
    }
    boolean fromPaper = Workload.AVSTM_PAPER.contains(workload);
    if (threads > Math.max(2, cores)) {
      return Contenders.GENERAL_PURPOSE.contains(contender)
          || (fromPaper && IN_AVSTM_PAPER.contains(contender));
    }
    if (contender.equals(Contenders.OUTSIDE)) {
      return workload == Workload.TREE_10 || workload == Workload.HASHMAP;
    }
    return !fromPaper || threads > 1 || Contenders.GENERAL_PURPOSE.contains(contender);
  }

  List<Cell> cells(
      List<Workload> workloads, List<String> contenders, List<Integer> askedThreads, int cores) {
    List<Cell> cells = new ArrayList<>();
    for (Workload workload : workloads) {
      for (int threads : askedThreads.isEmpty() ? threadCounts(cores) : askedThreads) {
        for (String contender : contenders) {
          if (Contenders.canRun(contender, workload, threads)
              && (!askedThreads.isEmpty() || needs(workload, contender, threads, cores))) {
            cells.add(new Cell(workload.label(), contender, threads));
          }
        }
      }
    }
    return cells;
  }
}
