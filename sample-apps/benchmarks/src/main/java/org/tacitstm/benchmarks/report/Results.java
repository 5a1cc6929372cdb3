package org.tacitstm.benchmarks.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.tacitstm.benchmarks.workload.Workload;

/** The newest results of each workload. They come from one run, so no ratio spans two. */
public final class Results {
  private final List<Result> results = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();

  public void add(Result result) {
    results.removeIf(
        old ->
            old.cell().workload().equals(result.cell().workload())
                && !old.run().equals(result.run()));
    results.add(result);
  }

  public void add(Run run) {
    runs.add(run);
  }

  /** The cells in which any JVM failed. They have no score. */
  public List<Cell> failures() {
    return results.stream()
        .filter(result -> !result.succeeded())
        .map(Result::cell)
        .distinct()
        .toList();
  }

  List<Result> all() {
    return List.copyOf(results);
  }

  /** The runs that still have a result here. */
  List<Run> runs() {
    return runs.stream()
        .filter(run -> results.stream().anyMatch(result -> result.run().equals(run.started())))
        .toList();
  }

  List<Score> scores(String workload) {
    return results.stream()
        .map(Result::cell)
        .filter(cell -> cell.workload().equals(workload))
        .distinct()
        .flatMap(cell -> score(cell).stream())
        .toList();
  }

  Optional<Score> score(Workload workload, String contender, int threads) {
    return score(new Cell(workload.label(), contender, threads));
  }

  Optional<Score> score(Cell cell) {
    List<Result> forks = results.stream().filter(result -> result.cell().equals(cell)).toList();
    return forks.isEmpty() || !forks.stream().allMatch(Result::succeeded)
        ? Optional.empty()
        : Optional.of(new Score(cell, forks));
  }

  Optional<Score> fastest(Workload workload, List<String> contenders, int threads) {
    return contenders.stream()
        .flatMap(contender -> score(workload, contender, threads).stream())
        .max(Comparator.comparingDouble(score -> score.mean().value()));
  }

  /** The subject's speed as a multiple of the fastest rival's. */
  Optional<Figure> ratio(Workload workload, String subject, List<String> rivals, int threads) {
    return score(workload, subject, threads)
        .flatMap(own -> fastest(workload, rivals, threads).map(own::over));
  }
}
