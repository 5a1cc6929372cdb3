package org.tacitstm.benchmarks.suite;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.ListStatistics;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.report.Figure;
import org.tacitstm.benchmarks.report.Result;
import org.tacitstm.benchmarks.workload.Allocation;

/** The iterations of one cell, from all of its JVMs. */
final class Samples {
  private final Cell cell;
  private final List<IterationResult> iterations = new ArrayList<>();
  private boolean failed;

  Samples(Cell cell) {
    this.cell = cell;
  }

  void add(RunResult jvm) {
    jvm.getBenchmarkResults().forEach(fork -> iterations.addAll(fork.getIterationResults()));
  }

  void noteFailure() {
    failed = true;
  }

  Result result(String run) {
    if (failed) {
      return Result.failed(run, cell);
    }
    if (CellRunner.hasLongReader(cell)) {
      // A sum would be all writers. By the geometric mean, starving either side scores nothing.
      return new Result(
          run,
          cell,
          Figure.of(of(each -> Math.sqrt(secondary(each, "reader") * secondary(each, "writer")))),
          Double.NaN,
          Figure.of(of(each -> secondary(each, "reader"))),
          Figure.of(of(each -> secondary(each, "writer"))));
    }
    // The median is the steady state: an iteration in which the JVM links a rare path drops out.
    double bytes = of(each -> secondary(each, Allocation.LABEL)).getPercentile(50);
    return Result.of(run, cell, Figure.of(of(each -> each.getPrimaryResult().getScore())), bytes);
  }

  private ListStatistics of(ToDoubleFunction<IterationResult> measure) {
    return new ListStatistics(iterations.stream().mapToDouble(measure).toArray());
  }

  private static double secondary(IterationResult iteration, String label) {
    return requireNonNull(iteration.getSecondaryResults().get(label)).getScore();
  }
}
