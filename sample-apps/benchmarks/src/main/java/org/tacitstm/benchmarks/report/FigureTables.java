package org.tacitstm.benchmarks.report;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.benchmarks.fork.Metrics;
import org.tacitstm.benchmarks.startup.StartUp;
import org.tacitstm.benchmarks.workload.Group;

/** The part of the report that gives every contender's own figures. */
record FigureTables(Results results) {
  private static final List<String> HEADINGS =
      List.of(
          "Workload",
          "Threads",
          "Contender",
          "Operations per second",
          "Median",
          "99%",
          "99.9%",
          "Longest",
          "Least share",
          "Aborts",
          "Bytes");

  void write(Markdown page) {
    page.heading(2, "Throughput, latency and shares");
    page.paragraph(
        "Latencies are in microseconds. Aborts and allocated bytes are for each operation. The least share is that of the thread that did least in any second, where 1 is an equal share.");
    for (Group group : List.of(Group.APPLICATIONS, Group.STRUCTURES, Group.WAITING)) {
      page.table(
          HEADINGS,
          group.workloads().stream()
              .flatMap(workload -> results.scores(workload.label()).stream())
              .map(FigureTables::row)
              .toList());
    }
    page.heading(2, "Milliseconds from JVM start to the first commit");
    page.table(
        List.of("Agent", "Time"),
        results.scores(StartUp.WORKLOAD).stream()
            .map(score -> List.of(score.cell().contender(), score.mean().toString()))
            .toList());
  }

  private static List<String> row(Score score) {
    Cell cell = score.cell();
    List<String> row =
        new ArrayList<>(
            List.of(
                cell.workload(),
                String.valueOf(cell.threads()),
                cell.contender(),
                score.mean().toString()));
    for (String latency : List.of(Metrics.MEDIAN, Metrics.P99, Metrics.P999, Metrics.LONGEST)) {
      row.add(Figure.rounded(score.metric(latency), 2));
    }
    row.add(cell.threads() == 1 ? "" : Figure.rounded(score.metric(Metrics.LEAST_SHARE), 2));
    row.add(Figure.rounded(score.metric(Metrics.ABORTS), 2));
    row.add(String.valueOf(Math.round(score.metric(Metrics.BYTES))));
    return row;
  }
}
