package org.tacitstm.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.tacitstm.benchmarks.plot.Plots;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Group;
import org.tacitstm.benchmarks.workload.Workload;

/** Turns results into a Markdown page and a plot. */
public record Report(Results results) {
  private static final String PLOT = "headline.png";

  /** Writes the files, and returns the page's path. */
  public Path write(Path folder) throws IOException {
    if (results.all().isEmpty()) {
      throw new IOException("There are no results in " + folder);
    }
    Targets targets = new Targets(results);
    Markdown page = new Markdown();
    page.heading(1, "Benchmark results");
    describeRuns(page);
    listFailures(page, results);
    page.heading(2, "Targets");
    page.table(Target.HEADINGS, targets.speed().stream().map(Target::row).toList());
    page.table(Target.HEADINGS, targets.waiting().stream().map(Target::row).toList());
    page.heading(2, "The speed of `auto` as a multiple of each rival's");
    new Headline(results).writeInFull(page);
    plot(page, folder);
    page.heading(2, "Warm-up and scaling");
    writeWarmUpAndScaling(page, targets);
    new FigureTables(results).write(page);
    page.heading(2, "The AVSTM paper's claims");
    writeAvstmClaims(page);
    page.heading(2, "The workloads");
    page.table(
        List.of("Workload", "What it does"),
        Workload.ALL.stream().map(each -> List.of(each.label(), each.description())).toList());
    return Files.writeString(folder.resolve("results.md"), page.toString());
  }

  static void listFailures(Markdown page, Results results) {
    results
        .failures()
        .forEach(
            cell -> page.paragraph("**Failed**, and so left out of every ratio: " + cell + "."));
  }

  private void describeRuns(Markdown page) {
    page.paragraph(
        "Written by `sample-apps/run benchmarks` from [results.csv](results.csv). An error is half of a 95% confidence interval. With fewer than three forks it covers the variation between turns, and leaves out that between JVMs. A figure with no error is a single observation.");
    page.table(
        List.of("Run", "Arguments", "Timing", "Machine"),
        results.runs().stream()
            .map(
                run ->
                    List.of(run.started(), "`" + run.command() + "`", run.timing(), run.machine()))
            .toList());
  }

  private static void writeWarmUpAndScaling(Markdown page, Targets targets) {
    page.table(
        List.of("Workload", "First 5 s against `synchronized`", "2 threads against 1"),
        rows(Group.APPLICATIONS, List.of(targets::coldStart, targets::scaling)));
  }

  private void writeAvstmClaims(Markdown page) {
    page.paragraph(
        "The paper has AVSTM up to 40% ahead on sets of 4 keys (a ratio up to 1.4), except of TL2 when most operations write, and 20 to 30% behind on sets of 1,024 (0.7 to 0.8). These ratios are on 2 threads.");
    page.table(
        List.of("Workload", "`avstm` against `dstm`", "`avstm` against `tl2`"),
        rows(
            Group.PAPER,
            List.of(
                set -> results.ratio(set, "avstm", List.of("dstm"), 2),
                set -> results.ratio(set, "avstm", List.of("tl2"), 2))));
  }

  /** Leaves out the workloads that have no figure. */
  private static List<List<String>> rows(
      Group group, List<Function<Workload, Optional<Figure>>> columns) {
    List<List<String>> rows = new ArrayList<>();
    for (Workload workload : group.workloads()) {
      List<String> cells =
          columns.stream()
              .map(column -> column.apply(workload).map(Figure::toString).orElse(""))
              .toList();
      if (!cells.stream().allMatch(String::isEmpty)) {
        rows.add(Stream.concat(Stream.of(workload.label()), cells.stream()).toList());
      }
    }
    return rows;
  }

  private void plot(Markdown page, Path folder) throws IOException {
    List<JFreeChart> panels = new ArrayList<>();
    for (int threads : List.of(1, 2)) {
      List<Plots.Point> points = new ArrayList<>();
      for (Workload workload : Group.APPLICATIONS.workloads()) {
        results
            .ratio(workload, Contenders.AUTO, List.of(Contenders.SYNCHRONIZED), threads)
            .ifPresent(
                ratio ->
                    points.add(
                        new Plots.Point(
                            Contenders.AUTO, workload.label(), ratio.value(), ratio.error())));
      }
      if (!points.isEmpty()) {
        panels.add(
            Plots.bars(Cell.threadsLabel(threads), "times the speed of synchronized", points));
      }
    }
    if (!panels.isEmpty()) {
      Plots.write(folder.resolve(PLOT), panels.size(), panels);
      page.paragraph("![The applications against synchronized](" + PLOT + ")");
    }
  }
}
