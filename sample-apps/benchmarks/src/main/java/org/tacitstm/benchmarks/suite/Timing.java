package org.tacitstm.benchmarks.suite;

import org.tacitstm.benchmarks.report.Cell;
import picocli.CommandLine.Option;

/** How long each cell is measured. */
final class Timing {
  static final int ITERATIONS = 8;
  static final int WARM_UP_ITERATIONS = 2;

  /** Starting a JVM, filling the data and checking it, as seen on two cores. */
  private static final int OVERHEAD_MILLIS = 650;

  @Option(names = "--forks", description = "JVMs for each cell (${DEFAULT-VALUE}).")
  int forks = 1;

  @Option(
      names = "--warm-up",
      paramLabel = "<ms>",
      description = "Warm-up in each JVM (${DEFAULT-VALUE}), doubled if threads outnumber cores.")
  int warmUpMillis = 1_500;

  @Option(
      names = "--measure",
      paramLabel = "<ms>",
      description = "Measurement in each JVM (${DEFAULT-VALUE}).")
  int measureMillis = 800;

  boolean isValid() {
    return forks >= 1 && warmUpMillis >= ITERATIONS && measureMillis >= ITERATIONS;
  }

  /** The JIT compiler gets less of a machine that is overloaded, and so needs longer. */
  int warmUpMillis(Cell cell) {
    return cell.threads() > Machine.cores() ? 2 * warmUpMillis : warmUpMillis;
  }

  long estimatedMillis(Cell cell) {
    return (long) forks * (OVERHEAD_MILLIS + warmUpMillis(cell) + measureMillis);
  }

  @Override
  public String toString() {
    return "forks %d, warm-up %d ms, %d iterations of %d ms"
        .formatted(forks, warmUpMillis, ITERATIONS, measureMillis / ITERATIONS);
  }
}
