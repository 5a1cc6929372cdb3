package org.tacitstm.benchmarks.report;

import static org.tacitstm.benchmarks.report.Goal.AHEAD;
import static org.tacitstm.benchmarks.report.Goal.BEHIND;
import static org.tacitstm.benchmarks.report.Goal.atLeast;
import static org.tacitstm.benchmarks.workload.Contenders.AUTO;
import static org.tacitstm.benchmarks.workload.Contenders.PEERS;
import static org.tacitstm.benchmarks.workload.Workload.BANK;
import static org.tacitstm.benchmarks.workload.Workload.TREES;
import static org.tacitstm.benchmarks.workload.Workload.TREES_AND_MAPS;
import static org.tacitstm.benchmarks.workload.Workload.TREE_10;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.tacitstm.benchmarks.startup.StartUp;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Workload;

/** The project's speed targets and the AVSTM paper's claims, as far as the results reach. */
record Targets(Results results) {
  private static final List<String> MONITOR = List.of(Contenders.SYNCHRONIZED);
  private static final List<String> SCALA_STM = List.of(Contenders.SCALA_STM);
  private static final List<Integer> ONE = List.of(1);
  private static final List<Integer> TWO = List.of(2);
  private static final List<Integer> ONE_AND_TWO = List.of(1, 2);

  /** The comparisons of each target, by its title. */
  Map<String, List<Comparison>> ratios() {
    List<String> fixed = Contenders.ALGORITHMS.stream().filter(name -> !name.equals(AUTO)).toList();
    Map<String, List<Comparison>> targets = new LinkedHashMap<>();
    targets.put(
        "Against the fastest peer STM",
        join(
            versus(AUTO, PEERS, Workload.BANK_TREES_AND_MAPS, ONE_AND_TWO, atLeast(2)),
            versus("tl2", PEERS, TREES, ONE, AHEAD),
            versus("norec", PEERS, TREES, ONE, AHEAD)));
    targets.put(
        "Against ScalaSTM",
        join(
            versus(AUTO, SCALA_STM, List.of(BANK, TREE_10), ONE, atLeast(2)),
            versus(AUTO, SCALA_STM, List.of(TREE_10), TWO, AHEAD)));
    targets.put(
        "Against `synchronized`",
        join(
            versus(AUTO, MONITOR, TREES_AND_MAPS, ONE, atLeast(0.8)),
            versus(AUTO, MONITOR, TREES_AND_MAPS, TWO, atLeast(1.8)),
            versus(AUTO, MONITOR, List.of(BANK), ONE_AND_TWO, atLeast(0.5))));
    targets.put(
        "Disjoint writers scale",
        scaling(List.of(Workload.DISJOINT, Workload.DISJOINT_BUSY), 2, 1, atLeast(1.6)));
    targets.put("Eight threads against two", scaling(Workload.ALL, 8, 2, atLeast(0.7)));
    targets.put(
        "Against the best fixed algorithm",
        join(versus(AUTO, fixed, Workload.ALL, results.threadCounts(), atLeast(0.85))));
    targets.put(
        "Code outside transactions",
        join(
            versus(
                Contenders.OUTSIDE,
                List.of(Contenders.UNSYNCHRONIZED),
                Workload.ALL,
                ONE,
                Goal.LEVEL)));
    targets.put(
        "Time from JVM start to the first commit",
        join(
            compare(
                results.measured(StartUp.WORKLOAD, AUTO, 1),
                results.measured(StartUp.WORKLOAD, StartUp.IDLE_AGENT, 1),
                Goal.atMost(1.5))));
    return targets;
  }

  /** The results that should allocate nothing, since their transactions do not. */
  List<Result> allocationFree() {
    List<String> workloads =
        Stream.of(BANK, Workload.TREE_0, Workload.DISJOINT).map(Workload::label).toList();
    return results.all().stream()
        .filter(result -> workloads.contains(result.cell().workload()))
        .filter(result -> Contenders.GENERAL_PURPOSE.contains(result.cell().contender()))
        .filter(result -> !Double.isNaN(result.bytes()))
        .toList();
  }

  /** The paper has AVSTM ahead on small sets, except of TL2 when most operations write. */
  List<Comparison> avstmClaims() {
    List<Integer> contended = results.threadCounts().stream().filter(count -> count > 1).toList();
    List<Workload> mostlyRead = List.of(Workload.SKIPLIST_4_R90, Workload.REDBLACK_4_R90);
    List<Workload> mostlyWritten = List.of(Workload.SKIPLIST_4_R10, Workload.REDBLACK_4_R10);
    List<Workload> large =
        Workload.AVSTM_PAPER.stream()
            .filter(workload -> !mostlyRead.contains(workload) && !mostlyWritten.contains(workload))
            .toList();
    return join(
        versus("avstm", List.of("dstm"), mostlyRead, contended, AHEAD),
        versus("avstm", List.of("dstm"), mostlyWritten, contended, AHEAD),
        versus("avstm", List.of("tl2"), mostlyRead, contended, AHEAD),
        versus("avstm", List.of("tl2"), mostlyWritten, contended, BEHIND),
        versus("avstm", List.of("dstm"), large, contended, BEHIND),
        versus("avstm", List.of("tl2"), large, contended, BEHIND));
  }

  /** Compares the subject with the fastest of its rivals in each workload and thread count. */
  private List<Comparison> versus(
      String subject,
      List<String> rivals,
      List<Workload> workloads,
      List<Integer> threadCounts,
      Goal goal) {
    List<Comparison> comparisons = new ArrayList<>();
    for (Workload workload : workloads) {
      for (int threads : threadCounts) {
        Optional<Result> fastest =
            rivals.stream()
                .flatMap(rival -> results.measured(workload.label(), rival, threads).stream())
                .max(Comparator.comparingDouble(result -> result.score().value()));
        comparisons.addAll(
            compare(results.measured(workload.label(), subject, threads), fastest, goal));
      }
    }
    return comparisons;
  }

  private List<Comparison> scaling(List<Workload> workloads, int more, int fewer, Goal goal) {
    return workloads.stream()
        .map(Workload::label)
        .map(w -> compare(results.measured(w, AUTO, more), results.measured(w, AUTO, fewer), goal))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Comparison> compare(
      Optional<Result> subject, Optional<Result> rival, Goal goal) {
    return subject.isPresent() && rival.isPresent()
        ? List.of(new Comparison(subject.get(), rival.get(), goal))
        : List.of();
  }

  @SafeVarargs
  private static List<Comparison> join(List<Comparison>... parts) {
    List<Comparison> all = new ArrayList<>();
    for (List<Comparison> part : parts) {
      all.addAll(part);
    }
    return all;
  }
}
