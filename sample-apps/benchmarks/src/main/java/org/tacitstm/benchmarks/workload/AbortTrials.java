package org.tacitstm.benchmarks.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.tacitstm.Statistics;
import org.tacitstm.Stm;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Scenario;

/** Runs the AVSTM paper's workloads under the agent, and prints a {@link Trial} on each line. */
public final class AbortTrials {
  /** What one timed run counted. */
  public record Trial(Workload workload, int threads, long micros, long commits, long aborts) {
    public static Trial parse(String line) {
      String[] parts = line.split(",", -1);
      return new Trial(
          Workload.named(parts[0]),
          Integer.parseInt(parts[1]),
          Long.parseLong(parts[2]),
          Long.parseLong(parts[3]),
          Long.parseLong(parts[4]));
    }

    String line() {
      return workload.label() + "," + threads + "," + micros + "," + commits + "," + aborts;
    }
  }

  private static final int WARM_UP_ROUNDS = 3;

  private AbortTrials() {}

  /** Takes the number of trials, their length in milliseconds, and then the thread counts. */
  public static void main(String[] arguments) throws InterruptedException, ExecutionException {
    List<Integer> numbers = List.of(arguments).stream().map(Integer::valueOf).toList();
    ExecutorService pool = Executors.newCachedThreadPool();
    try {
      // Rounds keep a noisy moment from spoiling all trials of one figure.
      for (int round = -WARM_UP_ROUNDS; round < numbers.get(0); round++) {
        for (Workload workload : Group.PAPER.workloads()) {
          for (int threads : numbers.subList(2, numbers.size())) {
            Trial trial = run(pool, workload, threads, numbers.get(1));
            if (round >= 0) {
              System.out.println(trial.line());
            }
          }
        }
      }
    } finally {
      pool.shutdown();
    }
  }

  private static Trial run(ExecutorService pool, Workload workload, int threads, int millis)
      throws InterruptedException, ExecutionException {
    Scenario scenario = workload.open(Stm.algorithm(), threads);
    AtomicBoolean running = new AtomicBoolean(true);
    List<Future<Client>> workers = new ArrayList<>();
    Statistics before = Stm.statistics();
    long start = System.nanoTime();
    for (int i = 0; i < threads; i++) {
      Client client = new Client(i);
      workers.add(pool.submit(() -> work(scenario, client, running)));
    }
    Thread.sleep(millis);
    running.set(false);
    long micros = (System.nanoTime() - start) / 1000;
    List<Client> clients = new ArrayList<>();
    for (Future<Client> worker : workers) {
      clients.add(worker.get());
    }
    Statistics after = Stm.statistics();
    scenario.check(clients);
    return new Trial(
        workload,
        threads,
        micros,
        after.commits() - before.commits(),
        after.aborts() - before.aborts());
  }

  private static Client work(Scenario scenario, Client client, AtomicBoolean running) {
    while (running.get()) {
      scenario.step(client);
    }
    return client;
  }
}
