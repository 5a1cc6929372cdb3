package org.tacitstm.benchmarks.suite;

import static java.util.Objects.requireNonNull;

import java.io.PrintStream;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.report.Figure;
import org.tacitstm.benchmarks.report.Result;
import org.tacitstm.benchmarks.workload.Transactions;
import org.tacitstm.benchmarks.workload.Workload;

/** Has JMH measure one cell in JVMs of its own. */
record CellRunner(String run, Timing timing, ForkOptions forks) {
  /** Throws if the fork fails, hangs or breaks its invariant. */
  Result measure(Cell cell, PrintStream log) throws RunnerException {
    RunResult outcome =
        new Runner(options(cell), OutputFormatFactory.createFormatInstance(log, VerboseMode.NORMAL))
            .runSingle();
    if (hasLongReader(cell)) {
      return new Result(
          run,
          cell,
          geometricMean(outcome),
          Double.NaN,
          secondary(outcome, "reader"),
          secondary(outcome, "writer"));
    }
    Figure score = Figure.of(outcome.getPrimaryResult().getStatistics());
    return Result.of(run, cell, score, medianBytes(outcome));
  }

  private Options options(Cell cell) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .param("workload", cell.workload())
            .param("contender", cell.contender())
            .threads(cell.threads())
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(timing.forks)
            .jvmArgs(forks.flagsFor(cell.contender()).toArray(String[]::new))
            .warmupIterations(Timing.WARM_UP_ITERATIONS)
            .warmupTime(
                TimeValue.milliseconds(timing.warmUpMillis(cell) / Timing.WARM_UP_ITERATIONS))
            .measurementIterations(Timing.ITERATIONS)
            .measurementTime(TimeValue.milliseconds(timing.measureMillis / Timing.ITERATIONS))
            .shouldFailOnError(true);
    if (hasLongReader(cell)) {
      options.include(Transactions.class.getName() + ".mixed").threadGroups(1, cell.threads() - 1);
    } else {
      options.include(Transactions.class.getName() + ".alike").addProfiler(GCProfiler.class);
    }
    return options.build();
  }

  private static boolean hasLongReader(Cell cell) {
    return cell.workload().equals(Workload.LONG_READER.label());
  }

  /** The steady state: an iteration in which the JVM links a rare path does not count. */
  private static double medianBytes(RunResult outcome) {
    var bytes = outcome.getSecondaryResults().get("gc.alloc.rate.norm");
    return bytes == null ? Double.NaN : bytes.getStatistics().getPercentile(50);
  }

  private static Figure secondary(RunResult outcome, String name) {
    return Figure.of(requireNonNull(outcome.getSecondaryResults().get(name)).getStatistics());
  }

  /** A sum would be all writers. By this mean, starving either side scores nothing. */
  private static Figure geometricMean(RunResult outcome) {
    ListStatistics means = new ListStatistics();
    for (BenchmarkResult fork : outcome.getBenchmarkResults()) {
      for (IterationResult iteration : fork.getIterationResults()) {
        means.addValue(Math.sqrt(rate(iteration, "reader") * rate(iteration, "writer")));
      }
    }
    return Figure.of(means);
  }

  private static double rate(IterationResult iteration, String side) {
    return requireNonNull(iteration.getSecondaryResults().get(side)).getScore();
  }
}
