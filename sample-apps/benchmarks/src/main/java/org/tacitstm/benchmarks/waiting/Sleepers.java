package org.tacitstm.benchmarks.waiting;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Each operation sleeps on a random shard, so that a few cores can stand in for many. */
public final class Sleepers implements Scenario {
  private static final int SHARDS = 1_024;

  private final Guard guard;
  private final boolean firstIsIrrevocable;
  private final List<Shard> shards = Stream.generate(Shard::new).limit(SHARDS).toList();
  private final AtomicLong effects = new AtomicLong();

  public Sleepers(Guard guard, boolean firstIsIrrevocable) {
    this.guard = guard;
    this.firstIsIrrevocable = firstIsIrrevocable;
  }

  @Override
  public long step(Client client) {
    Shard shard = shards.get(ThreadLocalRandom.current().nextInt(SHARDS));
    if (firstIsIrrevocable && client.number() == 0) {
      guard.run(shard, () -> shard.updateCounted(1, effects));
    } else {
      guard.run(shard, () -> shard.update(1));
    }
    return client.add(1);
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        shards.stream().mapToLong(Shard::updates).sum(),
        "the updates");
    Invariant.requireEqual(
        firstIsIrrevocable ? clients.get(0).tally() : 0, effects.get(), "the effects");
  }
}
