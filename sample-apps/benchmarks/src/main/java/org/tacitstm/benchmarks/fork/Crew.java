package org.tacitstm.benchmarks.fork;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Scenario;

/** The threads of one scenario. They live from turn to turn, and sleep in between. */
final class Crew {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Scenario scenario;
  private final List<Member> members;
  private final List<Member> measured;

  /** Advances at the start and at the end of each turn, and so publishes the members' fields. */
  private final Phaser gate;

  private volatile boolean running;
  private @Nullable Observation observation;

  Crew(Scenario scenario, int threads) {
    this.scenario = scenario;
    gate = new Phaser(threads + 1);
    members =
        IntStream.range(0, threads).mapToObj(number -> new Member(new Client(number))).toList();
    measured = members.stream().filter(member -> scenario.measures(member.client)).toList();
    members.forEach(member -> new Thread(member::work, "client").start());
  }

  /** The turn lasts until the last operation has ended, so that none is counted in part. */
  Map<String, Double> run(int millis) throws InterruptedException {
    takeTurn(millis);
    long began = measured.stream().mapToLong(member -> member.began).min().orElseThrow();
    long ended = measured.stream().mapToLong(member -> member.ended).max().orElseThrow();
    double bytes = measured.stream().mapToDouble(member -> (double) member.bytes).sum();
    return Map.of(
        Metrics.RATE, operations() * 1e9 / (ended - began), Metrics.BYTES, bytes / operations());
  }

  Map<String, Double> observe(int millis) throws InterruptedException {
    Observation turn = new Observation(members.size(), millis);
    observation = turn;
    takeTurn(millis);
    observation = null;
    return turn.summarize(measured.stream().map(member -> member.client.number()).toList());
  }

  /** The measured operations of the last turn at full speed. */
  long operations() {
    return measured.stream().mapToLong(member -> member.operations).sum();
  }

  void dismissAndCheck() {
    gate.forceTermination();
    scenario.check(members.stream().map(member -> member.client).toList());
  }

  private void takeTurn(int millis) throws InterruptedException {
    running = true;
    gate.arriveAndAwaitAdvance();
    Thread.sleep(millis);
    running = false;
    gate.arriveAndAwaitAdvance();
  }

  private final class Member {
    final Client client;
    long began;
    long ended;
    long operations;
    long bytes;

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the operations.
    volatile long results;

    Member(Client client) {
      this.client = client;
    }

    void work() {
      while (gate.arriveAndAwaitAdvance() >= 0) {
        if (observation == null) {
          long allocated = THREADS.getCurrentThreadAllocatedBytes();
          began = System.nanoTime();
          operations = runAtFullSpeed();
          ended = System.nanoTime();
          bytes = THREADS.getCurrentThreadAllocatedBytes() - allocated;
        } else {
          runObserved(observation);
        }
        gate.arriveAndAwaitAdvance();
      }
    }

    private long runAtFullSpeed() {
      long count = 0;
      long sum = 0;
      do {
        sum += scenario.step(client);
        count++;
      } while (running);
      results = sum;
      return count;
    }

    private void runObserved(Observation turn) {
      long sum = 0;
      do {
        long start = System.nanoTime();
        sum += scenario.step(client);
        turn.record(client.number(), start, System.nanoTime());
      } while (running);
      results = sum;
    }
  }
}
