package org.tacitstm.benchmarks.suite;

import java.io.PrintStream;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.workload.Allocation;
import org.tacitstm.benchmarks.workload.Transactions;
import org.tacitstm.benchmarks.workload.Workload;

/** Has JMH measure one cell in a JVM of its own. */
record CellRunner(Timing timing, ForkOptions forks) {
  static {
    // JMH refuses to run twice at once, lest the runs disturb each other. These take turns.
    System.setProperty("jmh.ignoreLock", "true");
  }

  static boolean hasLongReader(Cell cell) {
    return cell.workload().equals(Workload.LONG_READER.label());
  }

  /** Throws if the JVM fails, hangs or breaks its invariant. */
  RunResult measure(Cell cell, Turns turns, PrintStream log) throws RunnerException {
    return new Runner(
            options(cell, turns), OutputFormatFactory.createFormatInstance(log, VerboseMode.NORMAL))
        .runSingle();
  }

  private Options options(Cell cell, Turns turns) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .param("workload", cell.workload())
            .param("contender", cell.contender())
            .threads(cell.threads())
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(1)
            .jvmArgs(forks.flagsFor(cell.contender()).toArray(String[]::new))
            .addProfiler(TurnTaker.class, String.valueOf(turns.port()))
            .addProfiler(Allocation.class)
            .warmupIterations(Timing.WARM_UP_ITERATIONS)
            .warmupTime(TimeValue.milliseconds(timing.warmUpMillis / Timing.WARM_UP_ITERATIONS))
            .measurementIterations(Timing.ITERATIONS)
            .measurementTime(TimeValue.milliseconds(timing.measureMillis / Timing.ITERATIONS))
            .shouldFailOnError(true);
    if (hasLongReader(cell)) {
      options.include(Transactions.class.getName() + ".mixed").threadGroups(1, cell.threads() - 1);
    } else {
      options.include(Transactions.class.getName() + ".alike");
    }
    return options.build();
  }
}
