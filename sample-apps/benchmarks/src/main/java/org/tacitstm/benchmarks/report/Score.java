package org.tacitstm.benchmarks.report;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tacitstm.benchmarks.fork.Metrics;

/** One cell's results, from all of its JVMs. */
record Score(Cell cell, List<Result> forks) {
  /** Fewer give no useful estimate of how JVMs differ. */
  private static final int LEAST_FORKS_FOR_ERROR = 3;

  Figure mean() {
    return Figure.meanOf(units());
  }

  /** Pairs each turn or fork with the rival's, so that drift which reached both cancels. */
  Figure over(Score rival) {
    double[] own = units();
    double[] other = rival.units();
    double divisor = rival.mean().value();
    double ratio = mean().value() / divisor;
    double[] residuals = new double[Math.min(own.length, other.length)];
    Arrays.setAll(residuals, i -> (own[i] - ratio * other[i]) / divisor);
    return new Figure(ratio, Figure.meanOf(residuals).error());
  }

  /** The ratio in the worst turn. */
  Figure leastOver(Score rival) {
    double[] own = turns();
    double[] other = rival.turns();
    return Figure.single(
        IntStream.range(0, Math.min(own.length, other.length))
            .mapToDouble(i -> own[i] / other[i])
            .min()
            .orElseThrow());
  }

  /** The mean over the JVMs, or the worst for an extreme. It is NaN if it was not measured. */
  double metric(String name) {
    DoubleStream values =
        forks.stream().mapToDouble(fork -> fork.metrics().getOrDefault(name, Double.NaN));
    OptionalDouble value =
        switch (name) {
          case Metrics.LEAST_SHARE -> values.min();
          case Metrics.LONGEST -> values.max();
          default -> values.average();
        };
    return value.orElseThrow();
  }

  private double[] units() {
    return forks.size() >= LEAST_FORKS_FOR_ERROR
        ? forks.stream().mapToDouble(Result::mean).toArray()
        : turns();
  }

  private double[] turns() {
    return forks.stream()
        .flatMap(fork -> fork.samples().stream())
        .mapToDouble(Double::doubleValue)
        .toArray();
  }
}
