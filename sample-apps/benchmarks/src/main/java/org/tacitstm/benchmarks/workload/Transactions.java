package org.tacitstm.benchmarks.workload;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;

/** The JMH entry points. One call is one transaction. */
public class Transactions {
  @Benchmark
  public int alike(Arena arena, Client client) {
    return arena.scenario.step(client);
  }

  @Benchmark
  @Group("mixed")
  public void reader(Arena arena) {
    ((Bank) arena.scenario).audit();
  }

  @Benchmark
  @Group("mixed")
  public int writer(Arena arena, Client client) {
    return arena.scenario.step(client);
  }
}
