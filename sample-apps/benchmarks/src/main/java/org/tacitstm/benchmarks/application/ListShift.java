package org.tacitstm.benchmarks.application;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Keeps histories newest first, so that each entry shifts a whole {@code ArrayList}. */
public final class ListShift implements Scenario {
  private static final int HISTORIES = 16;
  private static final int LENGTH = 1_000;

  private final Guard guard;
  private final List<List<Long>> histories =
      Stream.generate(ListShift::newHistory).limit(HISTORIES).toList();

  public ListShift(Guard guard) {
    this.guard = guard;
  }

  private static List<Long> newHistory() {
    return new ArrayList<>(LongStream.range(0, LENGTH).map(age -> -age).boxed().toList());
  }

  @Override
  public long step(Client client) {
    List<Long> history = histories.get(ThreadLocalRandom.current().nextInt(HISTORIES));
    guard.run(history, () -> addNext(history));
    return client.add(1);
  }

  @Atomic
  private static void addNext(List<Long> history) {
    history.add(0, history.get(0) + 1);
    history.remove(LENGTH);
  }

  @Override
  public void check(List<Client> clients) {
    for (List<Long> history : histories) {
      for (int age = 0; age < LENGTH; age++) {
        Invariant.requireEqual(history.get(0) - age, history.get(age), "an entry");
      }
    }
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        histories.stream().mapToLong(history -> history.get(0)).sum(),
        "the entries added");
  }
}
