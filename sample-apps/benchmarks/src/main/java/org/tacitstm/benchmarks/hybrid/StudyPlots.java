package org.tacitstm.benchmarks.hybrid;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jfree.chart.JFreeChart;
import org.tacitstm.benchmarks.plot.Plots;
import org.tacitstm.benchmarks.plot.Plots.Point;

/**
 * Plots one processor's trials, with a panel for each workload and update rate. A point is the mean
 * of its trials, and its error bar is half of their range.
 */
final class StudyPlots {
  private static final int COLUMNS = 3;

  private final String processor;

  /** By the panel's title, and then by variant. */
  private final Map<String, Map<Variant, List<Trial>>> panels = new TreeMap<>();

  StudyPlots(String processor) {
    this.processor = processor;
  }

  void add(Variant variant, Trial trial) {
    String title =
        "%s, %d%% updates, emulated %s".formatted(trial.workload(), trial.updates(), processor);
    panels
        .computeIfAbsent(title, unused -> new LinkedHashMap<>())
        .computeIfAbsent(variant, unused -> new ArrayList<>())
        .add(trial);
  }

  void write(Path folder) throws IOException {
    List<JFreeChart> throughput = new ArrayList<>();
    List<JFreeChart> slowShare = new ArrayList<>();
    List<JFreeChart> paths = new ArrayList<>();
    panels.forEach(
        (title, all) -> {
          Map<Variant, List<Trial>> hybrids = new LinkedHashMap<>(all);
          hybrids.keySet().removeIf(variant -> !variant.isHybrid());
          throughput.add(
              byThreads(title, "operations per µs", all, Trial::operationsPerMicrosecond));
          slowShare.add(
              byThreads(
                  title,
                  "% of commits on the slow path",
                  hybrids,
                  trial -> trial.percentOfCommits("SOFTWARE")));
          paths.add(byPath(title, hybrids));
        });
    Plots.write(folder.resolve("throughput-" + processor + ".png"), COLUMNS, throughput);
    Plots.write(folder.resolve("slow-path-" + processor + ".png"), COLUMNS, slowShare);
    Plots.write(folder.resolve("paths-" + processor + ".png"), COLUMNS, paths);
  }

  private static JFreeChart byThreads(
      String title, String label, Map<Variant, List<Trial>> panel, ToDoubleFunction<Trial> figure) {
    List<Point> points = new ArrayList<>();
    panel.forEach(
        (variant, trials) ->
            trials.stream()
                .collect(Collectors.groupingBy(Trial::threads, TreeMap::new, Collectors.toList()))
                .forEach(
                    (threads, same) ->
                        points.add(point(variant.label, threads.toString(), same, figure))));
    return Plots.lines(title, "threads", label, points);
  }

  private static JFreeChart byPath(String title, Map<Variant, List<Trial>> panel) {
    List<Point> points = new ArrayList<>();
    panel.forEach(
        (variant, trials) -> {
          for (String path : Trial.PATHS) {
            String series = path.toLowerCase(Locale.ROOT);
            points.add(point(series, variant.label, trials, trial -> trial.percentOfCommits(path)));
          }
        });
    return Plots.bars(title, "% of commits, over all thread counts", points);
  }

  private static Point point(
      String series, String category, List<Trial> trials, ToDoubleFunction<Trial> figure) {
    DoubleSummaryStatistics values = trials.stream().mapToDouble(figure).summaryStatistics();
    return new Point(
        series, category, values.getAverage(), (values.getMax() - values.getMin()) / 2);
  }
}
