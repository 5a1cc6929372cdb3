package org.tacitstm.benchmarks.report;

import java.util.List;
import java.util.Map;

/**
 * What one JVM measured in one cell.
 *
 * @param run when the run started
 * @param samples each turn's operations per second, or start-up's milliseconds; none if it failed
 * @param metrics everything else, under the names in {@code Metrics}
 */
public record Result(String run, Cell cell, List<Double> samples, Map<String, Double> metrics) {
  public static Result failed(String run, Cell cell) {
    return new Result(run, cell, List.of(), Map.of());
  }

  boolean succeeded() {
    return !samples.isEmpty();
  }

  double mean() {
    return samples.stream().mapToDouble(Double::doubleValue).average().orElse(Double.NaN);
  }
}
