package org.tacitstm.benchmarks.report;

/** One place in the suite's matrix. */
public record Cell(String workload, String contender, int threads) {
  @Override
  public String toString() {
    return workload + ", " + contender + ", " + threadsLabel(threads);
  }

  static String threadsLabel(int threads) {
    return threads + (threads == 1 ? " thread" : " threads");
  }
}
