package org.tacitstm.benchmarks.workload;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.BatchMap;

/** Four operations on random keys in each transaction. One operation in ten is an update. */
final class MapBatches implements Scenario {
  private static final int BOUND = 100_000;

  /** Boxed once, so that a look-up allocates nothing. */
  private final Integer[] boxed = new Integer[BOUND];

  private final Keys keys = new Keys(BOUND);
  private final BatchMap map;

  MapBatches(Function<Integer[], BatchMap> structure) {
    Arrays.setAll(boxed, Integer::valueOf);
    map =
        structure.apply(
            Arrays.stream(keys.initial()).mapToObj(key -> boxed[key]).toArray(Integer[]::new));
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    long first = random.nextLong();
    long second = random.nextLong();
    long third = random.nextLong();
    long fourth = random.nextLong();
    int kinds = kind(first) | (kind(second) << 2) | (kind(third) << 4) | (kind(fourth) << 6);
    int successes = map.apply(kinds, key(first), key(second), key(third), key(fourth));
    if (kinds != BatchMap.ONLY_GETS) {
      client.add(
          change(first, successes & 1)
              + change(second, successes & 2)
              + change(third, successes & 4)
              + change(fourth, successes & 8));
    }
    return successes;
  }

  @Override
  public void check(List<Client> clients) {
    keys.check(map::audit, clients);
  }

  private Integer key(long random) {
    return boxed[Dice.low(random, BOUND)];
  }

  private static int kind(long random) {
    return switch (Dice.high(random, 20)) {
      case 0 -> BatchMap.PUT_IF_ABSENT;
      case 1 -> BatchMap.REMOVE;
      default -> BatchMap.GET;
    };
  }

  private static long change(long random, int succeeded) {
    if (kind(random) == BatchMap.GET || succeeded == 0) {
      return 0;
    }
    long weight = Keys.weight(Dice.low(random, BOUND));
    return kind(random) == BatchMap.REMOVE ? -weight : weight;
  }
}
