package org.tacitstm.benchmarks.fork;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** How long each operation of one turn took, and when each thread finished its own. */
final class Observation {
  private static final int TICK_MILLIS = 100;
  private static final int TICKS_IN_SECOND = 1_000 / TICK_MILLIS;
  private static final int DIGITS = 2;

  /** Unused counters after each thread's own, so that they share no cache line. */
  private static final int PADDING = 16;

  private final int ticks;
  private final List<Histogram> latencies;
  private final long[][] finishedByTick;
  final long origin;

  Observation(int threads, int millis) {
    ticks = Math.max(1, millis / TICK_MILLIS);
    latencies = Stream.generate(Observation::newHistogram).limit(threads).toList();
    finishedByTick = new long[threads][ticks + PADDING];
    origin = System.nanoTime();
  }

  private static Histogram newHistogram() {
    return new Histogram(TimeUnit.DAYS.toNanos(1), DIGITS);
  }

  void record(int thread, long startNanos, long endNanos) {
    latencies.get(thread).recordValue(endNanos - startNanos);
    long tick = (endNanos - origin) / (TICK_MILLIS * 1_000_000L);
    if (tick < ticks) {
      finishedByTick[thread][(int) tick]++;
    }
  }

  Map<String, Double> summarize(List<Integer> threads) {
    Histogram all = newHistogram();
    threads.forEach(thread -> all.add(latencies.get(thread)));
    return Map.of(
        Metrics.MEDIAN, all.getValueAtPercentile(50) / 1e3,
        Metrics.P99, all.getValueAtPercentile(99) / 1e3,
        Metrics.P999, all.getValueAtPercentile(99.9) / 1e3,
        Metrics.LONGEST, all.getMaxValue() / 1e3,
        Metrics.LEAST_SHARE, leastShare(threads));
  }

  /** Slides a second along the turn, or takes the whole turn if that is shorter. */
  private double leastShare(List<Integer> threads) {
    int window = Math.min(ticks, TICKS_IN_SECOND);
    double least = 1;
    for (int first = 0; first + window <= ticks; first++) {
      DoubleSummaryStatistics finished = new DoubleSummaryStatistics();
      for (int thread : threads) {
        finished.accept(
            (double) Arrays.stream(finishedByTick[thread], first, first + window).sum());
      }
      least =
          Math.min(least, finished.getSum() == 0 ? 0 : finished.getMin() / finished.getAverage());
    }
    return least;
  }
}
