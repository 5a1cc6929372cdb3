package org.tacitstm.benchmarks.workload;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.structure.Invariant;

/**
 * The keys below a bound, a random half of which are there at the start. Clients tally a weight for
 * each key that they add or remove, so that a lost or repeated update shows in the sum.
 */
final class Keys {
  private final int[] initial;

  Keys(int bound) {
    List<Integer> all = new ArrayList<>(IntStream.range(0, bound).boxed().toList());
    Collections.shuffle(all, new Random(1));
    initial = all.stream().limit(bound / 2).mapToInt(Integer::intValue).toArray();
  }

  int[] initial() {
    return initial.clone();
  }

  static long weight(int key) {
    long spread = (key + 1) * 0x9E3779B97F4A7C15L;
    return spread ^ (spread >>> 29);
  }

  void check(Consumer<IntConsumer> audit, List<Client> clients) {
    IntStream.Builder found = IntStream.builder();
    audit.accept(found);
    long expected =
        Arrays.stream(initial).mapToLong(Keys::weight).sum() + Client.sumOfTallies(clients);
    Invariant.requireEqual(
        expected, found.build().mapToLong(Keys::weight).sum(), "the checksum of the keys");
  }
}
