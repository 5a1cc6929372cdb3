package org.tacitstm.benchmarks.waiting;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** The clients produce items, for which a crowd of consumers waits on one queue. */
public final class Consumers implements Scenario {
  private static final int CONSUMERS = 500;

  private final Channel channel;
  private final List<CompletableFuture<Long>> sums = new ArrayList<>();

  public Consumers(Guard guard) {
    channel = guard == Guard.TRANSACTION ? new RetryChannel() : new MonitorChannel();
    for (int i = 0; i < CONSUMERS; i++) {
      sums.add(
          CompletableFuture.supplyAsync(
              this::consume, task -> new Thread(task, "consumer").start()));
    }
  }

  @Override
  public long step(Client client) {
    long item = ThreadLocalRandom.current().nextInt(1, 1_000_000);
    channel.put(item);
    return client.add(item);
  }

  private long consume() {
    long sum = 0;
    for (long item = channel.take(); item != Channel.END; item = channel.take()) {
      sum += item;
    }
    return sum;
  }

  @Override
  public void check(List<Client> clients) {
    channel.close();
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        sums.stream().mapToLong(CompletableFuture::join).sum(),
        "the sum of the items");
  }
}
