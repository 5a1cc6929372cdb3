package org.tacitstm.benchmarks.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tacitstm.benchmarks.startup.StartUp;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Workload;

/** The part of the report that gives every figure. */
record FigureTables(Results results) {
  void write(Markdown page) {
    page.heading(2, "Transactions per microsecond");
    for (List<Workload> group : List.of(Workload.MAIN, Workload.AVSTM_PAPER, Workload.SWEEPS)) {
      for (int threads : results.threadCounts()) {
        matrix(page, group, threads, result -> result.score().toString());
      }
    }
    page.heading(2, "The long reader and its writers, per microsecond");
    page.table(
        List.of("Case", "Sums", "Transfers"),
        results.all().stream()
            .filter(result -> result.reads().exists())
            .map(r -> Stream.of(r.cell(), r.reads(), r.writes()).map(Object::toString).toList())
            .toList());
    page.heading(2, "Bytes allocated per transaction");
    matrix(page, Workload.MAIN, 1, FigureTables::bytes);
    matrix(page, Workload.SWEEPS, 1, FigureTables::bytes);
    page.heading(2, "Milliseconds from JVM start to the first commit");
    page.table(
        List.of("Agent", "Time"),
        results.all().stream()
            .filter(result -> result.cell().workload().equals(StartUp.WORKLOAD))
            .map(result -> List.of(result.cell().contender(), result.score().toString()))
            .toList());
  }

  static String bytes(Result result) {
    return String.format(Locale.ROOT, "%.1f", result.bytes());
  }

  /** A row for each contender and a column for each workload, leaving out the empty ones. */
  private void matrix(
      Markdown page, List<Workload> group, int threads, Function<Result, String> figure) {
    List<String> workloads =
        group.stream()
            .map(Workload::label)
            .filter(w -> Contenders.ALL.stream().anyMatch(c -> has(w, c, threads)))
            .toList();
    List<List<String>> rows = new ArrayList<>();
    for (String contender : Contenders.ALL) {
      if (workloads.stream().anyMatch(workload -> has(workload, contender, threads))) {
        List<String> row = new ArrayList<>(List.of(contender));
        for (String workload : workloads) {
          row.add(
              results
                  .attempted(workload, contender, threads)
                  .map(result -> result.succeeded() ? figure.apply(result) : "**failed**")
                  .orElse(""));
        }
        rows.add(row);
      }
    }
    if (!rows.isEmpty()) {
      page.table(
          Stream.concat(Stream.of(Cell.threadsLabel(threads)), workloads.stream()).toList(), rows);
    }
  }

  private boolean has(String workload, String contender, int threads) {
    return results.attempted(workload, contender, threads).isPresent();
  }
}
