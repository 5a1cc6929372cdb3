package org.tacitstm.benchmarks.aborts;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.tacitstm.benchmarks.plot.Plots;
import org.tacitstm.benchmarks.report.Markdown;
import org.tacitstm.benchmarks.suite.Machine;
import org.tacitstm.benchmarks.workload.AbortTrials.Trial;
import org.tacitstm.benchmarks.workload.Group;
import org.tacitstm.benchmarks.workload.Workload;

/**
 * The tables and plots of abort rates and throughput.
 *
 * @param results the trials of each of {@link #RIVALS}, and of DSTM under each of {@link #MANAGERS}
 */
record AbortReport(Map<String, List<Trial>> results, List<Integer> threadCounts) {
  static final List<String> RIVALS = List.of("avstm", "tl2");
  static final List<String> MANAGERS = List.of("polka", "aggressive", "backoff", "karma", "greedy");

  /** The paper runs DSTM with Polka. */
  private static final List<String> IN_THE_PAPER = List.of("avstm", "tl2", "polka");

  void write(Path folder, String command) throws IOException {
    Markdown page = new Markdown();
    page.paragraph("# Abort rates");
    page.paragraph(
        "Written by `%s`, on %s. No transaction runs alone (`serialAfter=never`)."
            .formatted(command, Machine.describe()));
    page.paragraph(
        "A cell gives the commits per µs, and then the share of attempts that abort. Both are means"
            + " over the trials in one JVM, and ± is half the range of the trials, as is an error"
            + " bar. A workload's name gives its structure, its number of keys and its percentage"
            + " of reads.");
    section(page, folder, "The AVSTM paper's algorithms", "aborts.png", IN_THE_PAPER);
    section(page, folder, "DSTM's contention managers", "managers.png", MANAGERS);
    Files.writeString(folder.resolve("aborts.md"), page.toString());
  }

  private void section(Markdown page, Path folder, String title, String png, List<String> names)
      throws IOException {
    List<List<String>> rows = new ArrayList<>();
    List<JFreeChart> panels = new ArrayList<>();
    for (int threads : threadCounts) {
      List<Plots.Point> speeds = new ArrayList<>();
      List<Plots.Point> aborts = new ArrayList<>();
      for (Workload workload : Group.PAPER.workloads()) {
        List<String> row = new ArrayList<>(List.of(workload.label(), "" + threads));
        for (String name : names) {
          Plots.Point speed = point(name, workload, threads, AbortReport::commitsPerMicrosecond);
          Plots.Point aborted = point(name, workload, threads, AbortReport::percentAborted);
          speeds.add(speed);
          aborts.add(aborted);
          row.add(
              String.format(
                  Locale.ROOT,
                  "%.2f ± %.2f, %.2f ± %.2f%%",
                  speed.value(),
                  speed.error(),
                  aborted.value(),
                  aborted.error()));
        }
        rows.add(row);
      }
      panels.add(Plots.bars("Throughput, " + threads + " threads", "commits per µs", speeds));
      panels.add(Plots.bars("Aborts, " + threads + " threads", "% of attempts", aborts));
    }
    page.paragraph("## " + title);
    page.table(
        Stream.concat(Stream.of("Workload", "Threads"), names.stream().map(AbortReport::label))
            .toList(),
        rows);
    page.paragraph("![%s](%s)".formatted(title, png));
    Plots.write(folder.resolve(png), 2, panels);
  }

  private Plots.Point point(
      String name, Workload workload, int threads, ToDoubleFunction<Trial> figure) {
    DoubleSummaryStatistics values =
        results.getOrDefault(name, List.of()).stream()
            .filter(trial -> trial.workload() == workload && trial.threads() == threads)
            .mapToDouble(figure)
            .summaryStatistics();
    return new Plots.Point(
        label(name),
        workload.label(),
        values.getAverage(),
        (values.getMax() - values.getMin()) / 2);
  }

  private static String label(String name) {
    return MANAGERS.contains(name) ? "dstm, " + name : name;
  }

  private static double commitsPerMicrosecond(Trial trial) {
    return (double) trial.commits() / trial.micros();
  }

  private static double percentAborted(Trial trial) {
    return 100.0 * trial.aborts() / Math.max(1, trial.aborts() + trial.commits());
  }
}
