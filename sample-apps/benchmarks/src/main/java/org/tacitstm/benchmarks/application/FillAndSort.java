package org.tacitstm.benchmarks.application;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Fills one of many shared arrays with pseudo-random numbers, and sorts it. */
public final class FillAndSort implements Scenario {
  private static final int TABLES = 64;
  private static final int LENGTH = 256;

  private static final class Table {
    final int[] values = new int[LENGTH];
    int seed;
    long refills;

    @Atomic
    void refill(int newSeed) {
      seed = newSeed;
      refills++;
      fillAndSort(values, newSeed);
    }

    boolean matchesItsSeed() {
      int[] expected = new int[LENGTH];
      fillAndSort(expected, seed);
      return Arrays.equals(expected, values);
    }
  }

  private final Guard guard;
  private final List<Table> tables = Stream.generate(Table::new).limit(TABLES).toList();

  public FillAndSort(Guard guard) {
    this.guard = guard;
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    Table table = tables.get(random.nextInt(TABLES));
    int seed = random.nextInt();
    guard.run(table, () -> table.refill(seed));
    return client.add(1);
  }

  private static void fillAndSort(int[] values, int seed) {
    int value = seed;
    for (int i = 0; i < values.length; i++) {
      value *= 1_664_525;
      values[i] = value;
    }
    Arrays.sort(values);
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.require(
        tables.stream().allMatch(Table::matchesItsSeed), "each table matches its seed");
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        tables.stream().mapToLong(table -> table.refills).sum(),
        "the refills");
  }
}
