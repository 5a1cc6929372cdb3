package org.tacitstm.benchmarks.suite;

import picocli.CommandLine.Option;

/** How long each cell is measured. */
final class Timing {
  static final int ITERATIONS = 12;

  /** Several, since a JVM compiles what one has queued while it waits for the next. */
  static final int WARM_UP_ITERATIONS = 6;

  /** Starting a JVM, filling the data and checking it, as seen on two cores. */
  private static final int OVERHEAD_MILLIS = 650;

  @Option(
      names = "--forks",
      description = "JVMs for each cell that decides a target (${DEFAULT-VALUE}). Others get one.")
  int forks = 1;

  @Option(
      names = "--together",
      paramLabel = "<count>",
      description = "Most JVMs that take turns (${DEFAULT-VALUE}). Each needs some 300 MB.")
  int together = 24;

  @Option(
      names = "--warm-up",
      paramLabel = "<ms>",
      description = "Warm-up in each JVM (${DEFAULT-VALUE}).")
  int warmUpMillis = 1_200;

  @Option(
      names = "--measure",
      paramLabel = "<ms>",
      description = "Measurement in each JVM (${DEFAULT-VALUE}).")
  int measureMillis = 720;

  void requireValid() {
    if (forks < 1 || warmUpMillis < ITERATIONS || measureMillis < ITERATIONS) {
      throw new IllegalArgumentException("Too few forks or milliseconds: " + this);
    }
    if (together < 1) {
      throw new IllegalArgumentException("--together must be at least 1");
    }
  }

  long estimatedMillis(Batch batch) {
    return (long) batch.jvms() * (OVERHEAD_MILLIS + warmUpMillis + measureMillis);
  }

  @Override
  public String toString() {
    return "forks %d, warm-up %d ms, %d iterations of %d ms"
        .formatted(forks, warmUpMillis, ITERATIONS, measureMillis / ITERATIONS);
  }
}
