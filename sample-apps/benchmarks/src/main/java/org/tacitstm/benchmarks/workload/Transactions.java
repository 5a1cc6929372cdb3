package org.tacitstm.benchmarks.workload;

import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Scenario;

/** Runs any workload under JMH, for its profilers and as a check on the suite's own figures. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls open.
public class Transactions {
  @Param("bank")
  String workload;

  @Param(Contenders.SYNCHRONIZED)
  String contender;

  private Scenario scenario;
  private List<Client> clients;

  @Setup
  public void open(BenchmarkParams run) {
    scenario = Workload.named(workload).open(contender, run.getThreads());
    clients = IntStream.range(0, run.getThreads()).mapToObj(Client::new).toList();
  }

  @Benchmark
  public long step(ThreadParams thread) {
    return scenario.step(clients.get(thread.getThreadIndex()));
  }

  @TearDown
  public void check() {
    scenario.check(clients);
  }
}
