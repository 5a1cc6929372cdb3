package org.tacitstm.benchmarks.application;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Adds a signal to every element of one of many shared arrays. */
public final class DenseLoop implements Scenario {
  private static final int ROWS = 64;
  private static final int LENGTH = 1_024;

  private final Guard guard;
  private final long[][] rows = new long[ROWS][LENGTH];
  private final long[] signal = new Random(1).longs(LENGTH, 1, 100).toArray();

  public DenseLoop(Guard guard) {
    this.guard = guard;
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    long[] row = rows[random.nextInt(ROWS)];
    int gain = random.nextInt(1, 10);
    guard.run(row, () -> accumulate(row, gain));
    return client.add(gain);
  }

  @Atomic
  private void accumulate(long[] row, int gain) {
    for (int i = 0; i < row.length; i++) {
      row[i] += gain * signal[i];
    }
  }

  @Override
  public void check(List<Client> clients) {
    long gain = Client.sumOfTallies(clients);
    for (int i = 0; i < LENGTH; i++) {
      int column = i;
      Invariant.requireEqual(
          gain * signal[i],
          Arrays.stream(rows).mapToLong(row -> row[column]).sum(),
          "a column's sum");
    }
  }
}
