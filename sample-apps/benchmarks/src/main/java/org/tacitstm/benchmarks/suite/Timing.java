package org.tacitstm.benchmarks.suite;

import picocli.CommandLine.Option;

/** How long each cell is measured. */
final class Timing {
  static final int ITERATIONS = 10;

  /** Several, since a JVM compiles what one has queued while it waits for the next. */
  static final int WARM_UP_ITERATIONS = 8;

  /** Starting a JVM, compiling, and filling and checking the data, as seen on two cores. */
  private static final int OVERHEAD_MILLIS = 2_000;

  private static final long BYTES_PER_JVM = 300L << 20;

  @Option(
      names = "--forks",
      description = "JVMs for each cell that decides a target (${DEFAULT-VALUE}). Others get one.")
  int forks = 1;

  @Option(
      names = "--together",
      paramLabel = "<count>",
      description = "Most JVMs that take turns (${DEFAULT-VALUE}, by this machine's memory).")
  int together = (int) Math.max(2, Math.min(Machine.memoryBytes() / 2 / BYTES_PER_JVM, 32));

  @Option(
      names = "--warm-up",
      paramLabel = "<ms>",
      description = "Warm-up in each JVM (${DEFAULT-VALUE}).")
  int warmUpMillis = 1_000;

  @Option(
      names = "--measure",
      paramLabel = "<ms>",
      description = "Measurement in each JVM (${DEFAULT-VALUE}).")
  int measureMillis = 600;

  void requireValid() {
    if (forks < 1 || warmUpMillis < ITERATIONS || measureMillis < ITERATIONS) {
      throw new IllegalArgumentException("Too few forks or milliseconds: " + this);
    }
    if (together < 1) {
      throw new IllegalArgumentException("--together must be at least 1");
    }
  }

  long estimatedMillis(Batch batch) {
    return (long) batch.cells().size() * (OVERHEAD_MILLIS + warmUpMillis + measureMillis);
  }

  @Override
  public String toString() {
    return "forks %d, warm-up %d ms, %d iterations of %d ms"
        .formatted(forks, warmUpMillis, ITERATIONS, measureMillis / ITERATIONS);
  }
}
