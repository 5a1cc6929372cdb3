package org.tacitstm.benchmarks.suite;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.tacitstm.benchmarks.fork.Fork;
import org.tacitstm.benchmarks.fork.Metrics;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.report.Result;
import org.tacitstm.benchmarks.workload.Workload;

/** Gathers one JVM's answers at one thread count into a result. */
final class Readings {
  private final Jvm jvm;
  private final List<Map<String, Double>> turns = new ArrayList<>();
  private final Map<String, Double> metrics = new TreeMap<>();

  Readings(Jvm jvm) {
    this.jvm = jvm;
  }

  void runCold(int millis) throws IOException {
    metrics.put(Metrics.COLD_RATE, rateOf(jvm.ask(Fork.RUN, millis)));
  }

  void run(int millis) throws IOException {
    turns.add(jvm.ask(Fork.RUN, millis));
  }

  void observe(int millis) throws IOException {
    metrics.putAll(jvm.ask(Fork.OBSERVE, millis));
  }

  Result result(String run, Workload workload, int threads) {
    Cell cell = new Cell(workload.label(), jvm.contender(), threads);
    if (jvm.hasFailed()) {
      return Result.failed(run, cell);
    }
    Map<String, Double> all = new TreeMap<>(metrics);
    double sumOfRates = turns.stream().mapToDouble(Readings::rateOf).sum();
    for (Map<String, Double> turn : turns) {
      // A turn's counts are for each operation, so a turn weighs as much as it got done.
      turn.forEach(
          (name, value) -> all.merge(name, value * rateOf(turn) / sumOfRates, Double::sum));
    }
    all.remove(Metrics.RATE);
    return new Result(run, cell, turns.stream().map(Readings::rateOf).toList(), all);
  }

  private static double rateOf(Map<String, Double> turn) {
    return turn.getOrDefault(Metrics.RATE, Double.NaN);
  }
}
