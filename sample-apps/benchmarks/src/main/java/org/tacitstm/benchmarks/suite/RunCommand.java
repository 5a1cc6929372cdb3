package org.tacitstm.benchmarks.suite;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.openjdk.jmh.util.ListStatistics;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.report.Figure;
import org.tacitstm.benchmarks.report.Report;
import org.tacitstm.benchmarks.report.Result;
import org.tacitstm.benchmarks.report.Results;
import org.tacitstm.benchmarks.report.Run;
import org.tacitstm.benchmarks.startup.StartUp;
import org.tacitstm.benchmarks.workload.Contenders;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Measures the chosen cells, adds them to the stored results, and writes the report. */
@Command(
    name = "run",
    sortOptions = false,
    description = "Runs the suite. New figures replace stored ones cell by cell.")
public final class RunCommand implements Callable<Integer> {
  private static final int START_UP_ROUNDS_PER_FORK = 12;
  private static final int START_UP_ROUND_MILLIS = 800;

  @Mixin Selection selection = new Selection();
  @Mixin Timing timing = new Timing();
  @Mixin ForkOptions forks = new ForkOptions();
  @Mixin ResultsFolder folder = new ResultsFolder();

  @Option(names = "--dry-run", description = "Only list the cells and estimate the duration.")
  boolean dryRun;

  @Option(names = "--verbose", description = "Show the output of JMH and of the forks.")
  boolean verbose;

  @Spec
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Cell> cells = chosenCells();
    int startUpRounds = selection.includesStartUp() ? START_UP_ROUNDS_PER_FORK * timing.forks : 0;
    List<Batch> batches = Batch.of(cells, timing.forks, timing.together);
    long millis =
        batches.stream().mapToLong(timing::estimatedMillis).sum()
            + (long) startUpRounds * START_UP_ROUND_MILLIS;
    System.out.printf(
        "%d cells%s: about %d min %d s%n",
        cells.size(),
        startUpRounds > 0 ? " and start-up" : "",
        millis / 60_000,
        millis / 1_000 % 60);
    if (dryRun) {
      cells.forEach(System.out::println);
      return 0;
    }
    forks.requireAgentJar();
    Results results = Results.in(folder.path);
    results.save(); // An unwritable folder is better found now than after the first figure.
    String run = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    String arguments = String.join(" ", spec.root().commandLine().getParseResult().originalArgs());
    results.add(new Run(run, arguments, timing.toString(), Machine.describe()));
    if (startUpRounds > 0) {
      measureStartUp(run, startUpRounds, results);
    }
    BatchRunner runner = new BatchRunner(run, new CellRunner(timing, forks), verbose);
    boolean allSucceeded = measureAll(runner, batches, results);
    System.out.println();
    System.out.print(new Report(results).write());
    return allSucceeded ? 0 : 1;
  }

  private List<Cell> chosenCells() {
    try {
      timing.requireValid();
      List<Cell> cells = selection.cells();
      if (cells.isEmpty() && !selection.includesStartUp()) {
        throw new IllegalArgumentException(
            "Those contenders cannot run those workloads and threads");
      }
      return cells;
    } catch (IllegalArgumentException bad) {
      throw new ParameterException(spec.commandLine(), bad.getMessage(), bad);
    }
  }

  private void measureStartUp(String run, int rounds, Results results)
      throws IOException, InterruptedException {
    Map<String, ListStatistics> times = StartUp.measure(forks.agentFlag(Contenders.AUTO), rounds);
    times.forEach(
        (kind, millis) -> {
          Figure time = Figure.of(millis);
          results.add(Result.of(run, new Cell(StartUp.WORKLOAD, kind, 1), time, Double.NaN));
          System.out.printf(
              Locale.ROOT, "start-up, %s: %.0f +- %.0f ms%n", kind, time.value(), time.error());
        });
    results.save();
  }

  private static boolean measureAll(BatchRunner runner, List<Batch> batches, Results results)
      throws IOException, InterruptedException {
    boolean allSucceeded = true;
    for (int i = 0; i < batches.size(); i++) {
      for (Result result : runner.measure(batches.get(i))) {
        System.out.printf(
            "%2d/%d %-46s %s%n", i + 1, batches.size(), result.cell(), describe(result));
        results.add(result);
        allSucceeded &= result.succeeded();
      }
      results.save();
    }
    return allSucceeded;
  }

  private static String describe(Result result) {
    if (!result.succeeded()) {
      return "FAILED";
    }
    String detail =
        result.reads().exists()
            ? String.format(
                Locale.ROOT,
                "sums %.4f, transfers %.3f",
                result.reads().value(),
                result.writes().value())
            : String.format(Locale.ROOT, "%.1f bytes", result.bytes());
    return String.format(
        Locale.ROOT,
        "%8.3f +- %.3f /us  %s",
        result.score().value(),
        result.score().error(),
        detail);
  }
}
