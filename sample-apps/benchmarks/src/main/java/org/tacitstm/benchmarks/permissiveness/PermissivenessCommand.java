package org.tacitstm.benchmarks.permissiveness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import org.jfree.chart.JFreeChart;
import org.tacitstm.benchmarks.plot.Plots;
import org.tacitstm.benchmarks.report.Markdown;
import org.tacitstm.samples.support.Count;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Tabulates and plots the share of random opaque histories that each algorithm accepts. */
@Command(
    name = "permissiveness",
    description = "Measures the share of random opaque histories that each algorithm accepts.")
public final class PermissivenessCommand implements Callable<Integer> {
  private static final List<Integer> READ_PERCENTS = List.of(90, 50, 10);
  private static final List<Integer> TRANSACTIONS = List.of(2, 3, 4, 5, 6);

  /** One of each kind, since the lines of the others would hide these. */
  private static final List<String> PLOTTED =
      List.of(Acceptance.PERSISTENT, "avstm", "lp", "tl2", "hytm", "dstm", "dstm-visible");

  @Option(
      names = "--histories",
      paramLabel = "<n>",
      converter = Count.class,
      description = "Opaque histories for each point (${DEFAULT-VALUE}).")
  int histories = 2000;

  @Option(
      names = "--seed",
      paramLabel = "<n>",
      description = "Of the histories (${DEFAULT-VALUE}).")
  long seed = 1;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "<folder>",
      description = "The folder of the results (${DEFAULT-VALUE}).")
  Path folder = Path.of("target", "algorithms");

  @Override
  public Integer call() throws IOException {
    Files.createDirectories(folder);
    Markdown page = new Markdown();
    page.paragraph("# Permissiveness");
    page.paragraph(method());
    List<JFreeChart> panels = new ArrayList<>();
    List<Acceptance> all = new ArrayList<>();
    for (int readPercent : READ_PERCENTS) {
      Map<Integer, Acceptance> points = new LinkedHashMap<>();
      for (int transactions : TRANSACTIONS) {
        RandomHistories source = new RandomHistories(seed, transactions, readPercent);
        points.put(transactions, Acceptance.measure(source, histories));
      }
      page.paragraph("## " + readPercent + "% reads");
      tabulate(List.copyOf(points.values()), page);
      panels.add(plot(readPercent + "% reads", points));
      all.addAll(points.values());
    }
    List<String> unsafe = all.stream().flatMap(point -> point.unsafe().stream()).toList();
    int notOpaque = all.stream().mapToInt(point -> point.drawn() - point.opaque()).sum();
    page.paragraph(
        String.format(
            Locale.ROOT,
            "Every algorithm also ran the %,d drawn histories that are not opaque. Accepted: %d.",
            notOpaque,
            unsafe.size()));
    Files.writeString(folder.resolve("permissiveness.md"), page.toString());
    Plots.write(folder.resolve("permissiveness.png"), panels.size(), panels);
    System.out.println(page + "\nThe results are in " + folder);
    unsafe.forEach(System.err::println);
    return unsafe.isEmpty() ? 0 : 1;
  }

  private String method() {
    return String.format(
        Locale.ROOT,
        "Written by `sample-apps/run benchmarks permissiveness --histories %d --seed %d`. A figure"
            + " is the percentage of that many random opaque histories in which the algorithm"
            + " aborts nothing. Each transaction makes %d accesses to %d variables and then"
            + " commits. The hybrids use their fast path.",
        histories,
        seed,
        RandomHistories.ACCESSES,
        RandomHistories.VARIABLES);
  }

  private static void tabulate(List<Acceptance> points, Markdown page) {
    List<String> headings = new ArrayList<>(List.of("Transactions"));
    TRANSACTIONS.forEach(count -> headings.add(count.toString()));
    List<List<String>> rows = new ArrayList<>();
    for (String algorithm : points.get(0).accepted().keySet()) {
      rows.add(row(algorithm, points, point -> point.percent(algorithm)));
    }
    rows.add(
        row("(opaque, of all drawn)", points, point -> 100.0 * point.opaque() / point.drawn()));
    page.table(headings, rows);
  }

  private static List<String> row(
      String label, List<Acceptance> points, ToDoubleFunction<Acceptance> figure) {
    List<String> row = new ArrayList<>(List.of(label));
    points.forEach(
        point -> row.add(String.format(Locale.ROOT, "%.1f", figure.applyAsDouble(point))));
    return row;
  }

  private static JFreeChart plot(String title, Map<Integer, Acceptance> points) {
    List<Plots.Point> plotted = new ArrayList<>();
    for (String name : PLOTTED) {
      points.forEach(
          (transactions, point) ->
              plotted.add(
                  new Plots.Point(
                      name, transactions.toString(), point.percent(name), point.error(name))));
    }
    return Plots.lines(title, "transactions", "% of opaque histories accepted", plotted);
  }
}
