package org.tacitstm.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jfree.chart.JFreeChart;
import org.tacitstm.benchmarks.plot.Plots;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Workload;

/** Turns stored results into a Markdown page and plots, in the same folder. */
public record Report(Results results) {
  private static final String METHOD =
      """
      Each figure comes from JVMs of its own, with the data checked at the end. The JVMs of a \
      workload take turns, an iteration each, so that a drift in the machine's speed reaches all \
      alike. Further forks repeat only the contenders that decide a target, and not on the AVSTM \
      paper's workloads or the sweeps. An error is half the 99.9% confidence interval of the \
      iterations. It includes the drift, so it overstates a ratio's error; with one fork it leaves \
      out the variation between JVMs. \
      Tacit's algorithms, the locks and `unsynchronized` run the same sequential \
      code, and `outside` runs it under the agent with no transaction. `scalastm`, `multiverse` \
      and `clojure` run the same structures with a ref for each link; their hash table has a ref \
      for each bucket, and their maps keep no size. `scalastm-maps` and `clojure-maps` use their \
      own libraries instead: `TMap`, or one ref to an immutable map. All are serializable.""";

  /** Writes the files, and returns a summary for the terminal. */
  public String write() throws IOException {
    if (results.all().isEmpty()) {
      throw new IOException("There are no results in " + results.folder());
    }
    TargetTables targets = new TargetTables(results);
    Markdown page = new Markdown();
    page.heading(1, "Benchmark results");
    describeRuns(page);
    page.heading(2, "Targets");
    summarize(page, targets);
    targets.detail(page);
    new FigureTables(results).write(page);
    page.heading(2, "Plots");
    plot(page, "headline", 3, Workload.BANK_TREES_AND_MAPS, headlineContenders());
    plot(page, "throughput", 2, Workload.MAIN, Contenders.ALL);
    plot(page, "avstm-workloads", 2, Workload.AVSTM_PAPER, Contenders.ALL);
    Path file = results.folder().resolve("results.md");
    Files.writeString(file, page.toString());

    Markdown summary = new Markdown();
    summarize(summary, targets);
    summary.paragraph("The report is " + file);
    return summary.toString().replace("±", "+-");
  }

  private void describeRuns(Markdown page) {
    page.paragraph("Written by `sample-apps/run benchmarks` from [results.csv](results.csv).");
    page.table(
        List.of("Run", "Arguments", "Timing", "Machine"),
        results.runs().stream()
            .map(
                run ->
                    List.of(run.started(), "`" + run.command() + "`", run.timing(), run.machine()))
            .toList());
    page.paragraph(METHOD);
    page.table(
        List.of("Workload", "What it does"),
        Workload.ALL.stream().map(each -> List.of(each.label(), each.description())).toList());
  }

  private void summarize(Markdown page, TargetTables targets) {
    targets.summarize(page);
    for (Result result : results.all()) {
      if (!result.succeeded()) {
        page.paragraph("**Failed**, and so left out of every ratio: " + result.cell() + ".");
      }
    }
  }

  private static List<String> headlineContenders() {
    List<String> contenders = new ArrayList<>(List.of(Contenders.AUTO, Contenders.SYNCHRONIZED));
    contenders.addAll(Contenders.PEERS);
    return contenders;
  }

  private void plot(
      Markdown page, String name, int columns, List<Workload> workloads, List<String> contenders)
      throws IOException {
    List<JFreeChart> panels = new ArrayList<>();
    for (Workload workload : workloads) {
      List<Plots.Point> points = points(workload, contenders);
      if (!points.isEmpty()) {
        panels.add(Plots.bars(workload.label(), "transactions per microsecond", points));
      }
    }
    if (!panels.isEmpty()) {
      Plots.write(results.folder().resolve(name + ".png"), columns, panels);
      page.paragraph("![" + name + "](" + name + ".png)");
    }
  }

  /** Gives a missing cell an empty bar, so that order and colours are the same in every panel. */
  private List<Plots.Point> points(Workload workload, List<String> contenders) {
    List<Plots.Point> points = new ArrayList<>();
    for (String contender : contenders) {
      List<Optional<Result>> row =
          results.threadCounts().stream()
              .map(threads -> results.measured(workload.label(), contender, threads))
              .toList();
      if (row.stream().anyMatch(Optional::isPresent)) {
        for (int i = 0; i < row.size(); i++) {
          Figure score = row.get(i).map(Result::score).orElse(new Figure(0, 0));
          String series = Cell.threadsLabel(results.threadCounts().get(i));
          points.add(new Plots.Point(series, contender, score.value(), score.error()));
        }
      }
    }
    return points;
  }
}
