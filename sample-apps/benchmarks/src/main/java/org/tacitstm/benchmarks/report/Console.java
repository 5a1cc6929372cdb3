package org.tacitstm.benchmarks.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tacitstm.benchmarks.fork.Metrics;

/** Compact text for the terminal. */
public final class Console {
  private static final String FORMAT = "%-20s %3s %-8s %9s  %-58s %8s %8s %5s %7s  %s%n";

  public static final String HEADING =
      FORMAT.formatted(
          "workload",
          "thr",
          "subject",
          "ops/s",
          "times each rival",
          "p50 us",
          "p99 us",
          "share",
          "bytes",
          "for each operation");

  private Console() {}

  /** A line for each thread count, which compares the first contender with the rest. */
  public static String lines(List<Result> results) {
    Map<Integer, List<Score>> byThreads = new LinkedHashMap<>();
    StringBuilder text = new StringBuilder();
    for (Result result : results) {
      if (result.succeeded()) {
        byThreads
            .computeIfAbsent(result.cell().threads(), first -> new ArrayList<>())
            .add(new Score(result.cell(), List.of(result)));
      } else {
        text.append("FAILED: %s%n".formatted(result.cell()));
      }
    }
    byThreads
        .values()
        .forEach(scores -> text.append(line(scores.get(0), scores.subList(1, scores.size()))));
    return text.toString();
  }

  /** The targets for which anything was measured, and the failures. */
  public static String verdicts(Results results) {
    Targets targets = new Targets(results);
    Markdown page = new Markdown();
    List<List<String>> rows =
        Stream.concat(targets.speed().stream(), targets.waiting().stream())
            .filter(target -> !target.cases().isEmpty())
            .map(Target::row)
            .toList();
    if (!rows.isEmpty()) {
      page.table(Target.HEADINGS, rows);
    }
    Report.listFailures(page, results);
    return "\n" + page.toString().replace("±", "+-");
  }

  private static String line(Score subject, List<Score> rivals) {
    Cell cell = subject.cell();
    return FORMAT.formatted(
        cell.workload(),
        cell.threads(),
        cell.contender(),
        Figure.rounded(subject.mean().value(), 3),
        rivals.stream().map(rival -> ratio(subject, rival)).collect(Collectors.joining("  ")),
        Figure.rounded(subject.metric(Metrics.MEDIAN), 2),
        Figure.rounded(subject.metric(Metrics.P99), 2),
        Figure.rounded(subject.metric(Metrics.LEAST_SHARE), 2),
        Math.round(subject.metric(Metrics.BYTES)),
        counts(subject));
  }

  private static String ratio(Score subject, Score rival) {
    Figure ratio = subject.over(rival);
    double cold = subject.metric(Metrics.COLD_RATE) / rival.metric(Metrics.COLD_RATE);
    return "%s %s+-%s%s"
        .formatted(
            rival.cell().contender(),
            Figure.rounded(ratio.value(), 2),
            Figure.rounded(ratio.error(), 1),
            Double.isNaN(cold) ? "" : " (cold " + Figure.rounded(cold, 2) + ")");
  }

  private static String counts(Score score) {
    return new TreeMap<>(score.forks().get(0).metrics())
        .entrySet().stream()
            .filter(count -> count.getValue() > 0 && isCount(count.getKey()))
            .map(count -> count.getKey() + "=" + Figure.rounded(count.getValue(), 2))
            .collect(Collectors.joining(" "));
  }

  private static boolean isCount(String metric) {
    return metric.equals(Metrics.IRREVOCABLE)
        || metric.startsWith(Metrics.CAUSE_PREFIX)
        || metric.startsWith(Metrics.PATH_PREFIX);
  }
}
