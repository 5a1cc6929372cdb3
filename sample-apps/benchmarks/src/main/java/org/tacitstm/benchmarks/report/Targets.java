package org.tacitstm.benchmarks.report;

import static org.tacitstm.benchmarks.report.Goal.atLeast;
import static org.tacitstm.benchmarks.report.Goal.atMost;
import static org.tacitstm.benchmarks.workload.Contenders.AUTO;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.tacitstm.benchmarks.fork.Metrics;
import org.tacitstm.benchmarks.waiting.ReaderBesideWriter;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Group;
import org.tacitstm.benchmarks.workload.Workload;

/** The project's targets for speed and for waiting, as far as the results reach. */
record Targets(Results results) {
  private static final List<String> GLOBAL_LOCK = List.of(Contenders.SYNCHRONIZED);
  private static final List<String> SHARD_LOCKS = List.of(Contenders.SHARD_LOCKS);
  private static final List<Workload> APPLICATIONS = Group.APPLICATIONS.workloads();
  private static final List<Workload> STRUCTURES = Group.STRUCTURES.workloads();
  private static final List<Workload> READERS =
      List.of(Workload.READER, Workload.READER_IRREVOCABLE);

  List<Target> speed() {
    List<Workload> sharded = APPLICATIONS.stream().filter(Workload::isSharded).toList();
    List<Workload> independent = List.of(Workload.LABYRINTH, Workload.LEE, Workload.GRAPH_SEARCH);
    return List.of(
        target(
                "Applications against `synchronized`, 1 thread, their mean",
                atLeast(0.6),
                APPLICATIONS,
                against(GLOBAL_LOCK, 1))
            .forTheMean(),
        target(
            "Each application against `synchronized`, 1 thread",
            atLeast(0.33),
            APPLICATIONS,
            against(GLOBAL_LOCK, 1)),
        target(
            "Each application against `synchronized`, 2 threads",
            atLeast(1),
            APPLICATIONS,
            against(GLOBAL_LOCK, 2)),
        target(
            "Sharded applications against a lock per shard, 2 threads",
            atLeast(0.5),
            sharded,
            against(SHARD_LOCKS, 2)),
        target("Long transactions, 2 threads against 1", atLeast(1.4), independent, this::scaling),
        target(
            "Work in the first 5 s against `synchronized`",
            atLeast(0.4),
            APPLICATIONS,
            this::coldStart),
        target(
            "Structures against the fastest peer STM, 1 thread",
            atLeast(2),
            STRUCTURES,
            against(Contenders.PEERS, 1)),
        target(
            "Structures against the fastest peer STM, 2 threads",
            atLeast(2),
            STRUCTURES,
            against(Contenders.PEERS, 2)),
        target(
            "Structures against the baseline agent, 1 thread",
            atLeast(0.8),
            STRUCTURES,
            against(List.of(Contenders.BASELINE), 1)),
        target(
            "`tl2` against `synchronized`, 1 thread",
            atLeast(0.6),
            List.of(Workload.TREE_0),
            tree -> results.ratio(tree, "tl2", GLOBAL_LOCK, 1)));
  }

  List<Target> waiting() {
    List<Workload> sleepers = List.of(Workload.SLEEPERS, Workload.SLEEPERS_IRREVOCABLE);
    return List.of(
        target(
            "32 sleeping threads against a lock per shard",
            atLeast(0.8),
            sleepers,
            against(SHARD_LOCKS, 32)),
        target(
            "A reader against separate locks, in its worst turn",
            atLeast(0.33),
            READERS,
            this::worstTurn),
        target(
            "The longest read, in microseconds (the goal is half a write)",
            atMost(ReaderBesideWriter.WRITER_MILLIS * 1e3 / 2),
            READERS,
            metric(Metrics.LONGEST)),
        target(
            "The least share of one of 8 threads in any second",
            atLeast(0.25),
            List.of(Workload.CROWDED_BANK),
            metric(Metrics.LEAST_SHARE)),
        target(
            "Re-runs for each item, with 500 consumers",
            atMost(5),
            List.of(Workload.CONSUMERS),
            metric(Metrics.ABORTS)));
  }

  private static Target target(
      String title,
      Goal goal,
      List<Workload> workloads,
      Function<Workload, Optional<Figure>> measure) {
    Map<String, Figure> cases = new LinkedHashMap<>();
    for (Workload workload : workloads) {
      measure
          .apply(workload)
          .filter(figure -> !Double.isNaN(figure.value()))
          .ifPresent(figure -> cases.put(workload.label(), figure));
    }
    return new Target(title, goal, false, cases, workloads.size());
  }

  private Function<Workload, Optional<Figure>> against(List<String> rivals, int threads) {
    return workload -> results.ratio(workload, AUTO, rivals, threads);
  }

  private Function<Workload, Optional<Figure>> metric(String name) {
    return workload ->
        results
            .score(workload, AUTO, workload.threadCounts().get(0))
            .map(score -> Figure.single(score.metric(name)));
  }

  Optional<Figure> scaling(Workload workload) {
    return results
        .score(workload, AUTO, 2)
        .flatMap(two -> results.score(workload, AUTO, 1).map(one -> two.mean().over(one.mean())));
  }

  Optional<Figure> coldStart(Workload workload) {
    return results
        .score(workload, AUTO, 1)
        .flatMap(
            own ->
                results
                    .fastest(workload, GLOBAL_LOCK, 1)
                    .map(
                        lock ->
                            Figure.single(
                                own.metric(Metrics.COLD_RATE) / lock.metric(Metrics.COLD_RATE))));
  }

  private Optional<Figure> worstTurn(Workload workload) {
    return results
        .score(workload, AUTO, 2)
        .flatMap(own -> results.fastest(workload, SHARD_LOCKS, 2).map(own::leastOver));
  }
}
