package org.tacitstm.benchmarks.suite;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.report.Console;
import org.tacitstm.benchmarks.report.Result;
import org.tacitstm.benchmarks.report.ResultFiles;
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

/** Measures the chosen workloads, adds them to the stored results, and writes the report. */
@Command(
    name = "run",
    sortOptions = false,
    description = "Runs the suite. New figures replace stored ones, workload by workload.")
public final class RunCommand implements Callable<Integer> {
  private static final int START_UP_ROUNDS_PER_FORK = 10;
  private static final int START_UP_ROUND_MILLIS = 800;

  @Mixin Selection selection = new Selection();
  @Mixin Timing timing = new Timing();
  @Mixin ForkOptions forks = new ForkOptions();
  @Mixin ResultsFolder folder = new ResultsFolder();

  @Option(names = "--dry-run", description = "Only list the contests and estimate the duration.")
  boolean dryRun;

  @Spec
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Contest> contests = chosenContests();
    int startUpRounds = selection.includesStartUp() ? START_UP_ROUNDS_PER_FORK * timing.forks : 0;
    long millis =
        contests.stream().mapToLong(timing::estimatedMillis).sum()
            + (long) startUpRounds * START_UP_ROUND_MILLIS;
    System.out.printf(
        "%d workloads%s: about %d min %d s%n",
        contests.size(),
        startUpRounds > 0 ? " and start-up" : "",
        millis / 60_000,
        millis / 1_000 % 60);
    if (dryRun) {
      contests.forEach(
          each ->
              System.out.printf(
                  "%s: %s on %s threads%n",
                  each.workload().label(), each.contenders(), each.threadCounts()));
      return 0;
    }
    forks.requireAgentJar();
    ResultFiles files = new ResultFiles(folder.path);
    Results stored = files.load();
    files.save(stored); // An unwritable folder is better found now than after the first figure.
    Run run = describeRun();
    stored.add(run);
    Results fresh = new Results();
    ContestRunner runner = new ContestRunner(run.started(), timing, forks);
    System.out.print(Console.HEADING);
    // A workload's forks lie far apart in time, so that they meet the machine in different states.
    for (int fork = 0; fork < timing.forks; fork++) {
      for (Contest contest : contests) {
        List<Result> results = runner.measure(contest);
        System.out.print(Console.lines(results));
        results.forEach(fresh::add);
        results.forEach(stored::add);
        files.save(stored);
      }
    }
    if (startUpRounds > 0) {
      for (Result result : measureStartUp(run, startUpRounds)) {
        fresh.add(result);
        stored.add(result);
      }
      files.save(stored);
    }
    System.out.print(Console.verdicts(fresh));
    if (!timing.quick || folder.readme != null) {
      System.out.println("The report is " + folder.report(stored));
    }
    return fresh.failures().isEmpty() ? 0 : 1;
  }

  private List<Contest> chosenContests() {
    try {
      timing.requireValid();
      List<Contest> contests = selection.contests(forks.baselineJar != null);
      if (contests.isEmpty() && !selection.includesStartUp()) {
        throw new IllegalArgumentException("Those contenders cannot run those workloads");
      }
      return contests;
    } catch (IllegalArgumentException bad) {
      throw new ParameterException(spec.commandLine(), bad.getMessage(), bad);
    }
  }

  private Run describeRun() throws IOException {
    return new Run(
        Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
        String.join(" ", spec.root().commandLine().getParseResult().originalArgs()),
        timing.toString(),
        Machine.describe());
  }

  private List<Result> measureStartUp(Run run, int rounds)
      throws IOException, InterruptedException {
    List<Result> results = new ArrayList<>();
    StartUp.measure(forks.agentFlag(Contenders.AUTO), rounds)
        .forEach(
            (kind, millis) ->
                results.add(
                    new Result(
                        run.started(), new Cell(StartUp.WORKLOAD, kind, 1), millis, Map.of())));
    return results;
  }
}
