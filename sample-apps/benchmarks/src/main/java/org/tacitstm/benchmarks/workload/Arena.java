package org.tacitstm.benchmarks.workload;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.tacitstm.Stm;

/** The data that a run's threads share. It is checked when they have finished. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls open.
public class Arena {
  @Param("bank")
  String workload;

  @Param(Contenders.SYNCHRONIZED)
  String contender;

  Scenario scenario;

  private final List<Client> clients = new ArrayList<>();

  @Setup
  public void open(BenchmarkParams run) {
    scenario = Workload.named(workload).on(Contenders.structuresOf(contender), run.getThreads());
    // Every contender starts on compacted data, whatever garbage its set-up left in between.
    System.gc();
  }

  synchronized void admit(Client client) {
    client.number = clients.size();
    clients.add(client);
    if (contender.equals(Contenders.OUTSIDE)) {
      for (int i = 0; i < 100; i++) {
        Stm.atomic(() -> scenario.step(client));
      }
    }
  }

  @TearDown
  public synchronized void check() {
    scenario.check(clients);
  }
}
