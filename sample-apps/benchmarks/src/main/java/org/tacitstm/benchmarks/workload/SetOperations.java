package org.tacitstm.benchmarks.workload;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.KeySet;

/** One operation on a random key in each transaction. Half of the updates add, and half remove. */
final class SetOperations implements Scenario {
  private final int bound;
  private final int updatePercent;
  private final Keys keys;
  private final KeySet set;

  SetOperations(Function<int[], KeySet> structure, int bound, int updatePercent) {
    this.bound = bound;
    this.updatePercent = updatePercent;
    keys = new Keys(bound);
    set = structure.apply(keys.initial());
  }

  @Override
  public long step(Client client) {
    long random = ThreadLocalRandom.current().nextLong();
    int key = Dice.low(random, bound);
    int percentile = Dice.high(random, 100);
    if (percentile >= updatePercent) {
      return set.contains(key) ? 1 : 0;
    }
    if (percentile % 2 == 0) {
      client.add(set.add(key) ? Keys.weight(key) : 0);
    } else {
      client.add(set.remove(key) ? -Keys.weight(key) : 0);
    }
    return key;
  }

  @Override
  public void check(List<Client> clients) {
    keys.check(set::audit, clients);
  }
}
