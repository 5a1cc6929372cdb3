package org.tacitstm.benchmarks.suite;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tacitstm.benchmarks.workload.Group;
import org.tacitstm.benchmarks.workload.Workload;
import picocli.CommandLine.Option;

/** How long each contender runs, at each thread count. */
final class Timing {
  static final int COLD_MILLIS = 5_000;

  /** Several, since a JVM compiles what one has queued while it waits for the next. */
  static final int WARM_UP_ROUNDS = 3;

  private static final int TURN_MILLIS = 80;
  private static final int QUICK_TURN_MILLIS = 40;
  private static final int LEAST_ROUNDS = 3;
  private static final int SECOND = 1_000;

  /** Starting a JVM, compiling, and filling and checking the data, as seen on two cores. */
  private static final int OVERHEAD_MILLIS = 650;

  @Option(names = "--quick", description = "Rough figures, in a few seconds for each workload.")
  boolean quick;

  @Option(names = "--cold", description = "Measure the first 5 s even with --quick.")
  boolean cold;

  @Option(names = "--forks", description = "JVMs for each contender (${DEFAULT-VALUE}).")
  int forks = 1;

  @Option(
      names = "--warm-up",
      paramLabel = "<ms>",
      description = "Warm-up (1000, or 600 if quick).")
  @Nullable Integer warmUp;

  @Option(
      names = "--measure",
      paramLabel = "<ms>",
      description = "Measurement (720, or 320 if quick).")
  @Nullable Integer measure;

  void requireValid() {
    if (forks < 1 || warmUpMillis() < WARM_UP_ROUNDS || measureMillis() < LEAST_ROUNDS) {
      throw new IllegalArgumentException("Too few forks or milliseconds: " + this);
    }
  }

  boolean measuresColdStart(Workload workload) {
    return workload.group() == Group.APPLICATIONS && (cold || !quick);
  }

  int warmUpMillis() {
    return Objects.requireNonNullElse(warmUp, quick ? 600 : 1_000);
  }

  int rounds() {
    return Math.max(LEAST_ROUNDS, measureMillis() / (quick ? QUICK_TURN_MILLIS : TURN_MILLIS));
  }

  int turnMillis() {
    return measureMillis() / rounds();
  }

  /** Shares need a whole second, and several where they are what the workload is about. */
  int observedMillis(Workload workload, int threads) {
    if (workload.group() == Group.PAPER) {
      return 0;
    } else if (workload == Workload.CROWDED_BANK) {
      return 4 * measureMillis();
    } else if (quick) {
      return workload.group() == Group.WAITING ? measureMillis() : measureMillis() / 3;
    }
    return threads == 1 ? turnMillis() : Math.max(SECOND, measureMillis());
  }

  long estimatedMillis(Contest contest) {
    long millis = measuresColdStart(contest.workload()) ? COLD_MILLIS - warmUpMillis() : 0;
    for (int threads : contest.threadCounts()) {
      millis +=
          OVERHEAD_MILLIS
              + warmUpMillis()
              + measureMillis()
              + observedMillis(contest.workload(), threads);
    }
    return millis * contest.contenders().size() * forks;
  }

  private int measureMillis() {
    return Objects.requireNonNullElse(measure, quick ? 320 : 720);
  }

  @Override
  public String toString() {
    return "forks %d, warm-up %d ms, %d turns of %d ms"
        .formatted(forks, warmUpMillis(), rounds(), turnMillis());
  }
}
