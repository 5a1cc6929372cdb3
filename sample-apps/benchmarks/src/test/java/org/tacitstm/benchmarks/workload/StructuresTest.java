package org.tacitstm.benchmarks.workload;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.benchmarks.structure.BatchMap;
import org.tacitstm.benchmarks.structure.KeySet;
import org.tacitstm.benchmarks.structure.Structures;

/** The contenders must all do the same work, or their speeds mean nothing. */
class StructuresTest {
  private static final int BOUND = 200;
  private static final int STEPS = 3_000;

  private final Random random = new Random(1);
  private final int[] initial = new Keys(BOUND).initial();

  static Stream<String> contenders() {
    return Contenders.ALL.stream().filter(name -> !Contenders.ALGORITHMS.contains(name));
  }

  @ParameterizedTest
  @MethodSource("contenders")
  void setsBehaveAsTheJdksDo(String contender) {
    Structures structures = Contenders.structuresOf(contender);
    for (KeySet set :
        List.of(
            structures.searchTree(initial),
            structures.skipList(initial),
            structures.redBlackTree(initial))) {
      Set<Integer> model = model();
      for (int step = 0; step < STEPS; step++) {
        int key = random.nextInt(BOUND);
        switch (random.nextInt(3)) {
          case 0 -> assertEquals(model.contains(key), set.contains(key));
          case 1 -> assertEquals(model.add(key), set.add(key));
          default -> assertEquals(model.remove(key), set.remove(key));
        }
        if (step % 50 == 0) {
          assertHolds(model, set::audit);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("contenders")
  void mapsBehaveAsTheJdksDo(String contender) {
    Structures structures = Contenders.structuresOf(contender);
    Integer[] boxed = IntStream.of(initial).boxed().toArray(Integer[]::new);
    for (BatchMap map : List.of(structures.hashMap(boxed), structures.treeMap(boxed))) {
      Set<Integer> model = model();
      for (int step = 0; step < STEPS; step++) {
        int[] keys = random.ints(4, 0, 2 * BOUND).toArray();
        int kinds = 0;
        int expected = 0;
        for (int i = 0; i < keys.length; i++) {
          int kind = random.nextInt(3);
          kinds |= kind << (2 * i);
          expected |= apply(model, kind, keys[i]) ? 1 << i : 0;
        }
        assertEquals(expected, map.apply(kinds, keys[0], keys[1], keys[2], keys[3]));
      }
      assertHolds(model, map::audit);
    }
  }

  private Set<Integer> model() {
    return new TreeSet<>(IntStream.of(initial).boxed().toList());
  }

  private static boolean apply(Set<Integer> model, int kind, int key) {
    return switch (kind) {
      case BatchMap.GET -> model.contains(key);
      case BatchMap.PUT_IF_ABSENT -> model.add(key);
      default -> model.remove(key);
    };
  }

  private static void assertHolds(Set<Integer> model, Consumer<IntConsumer> audit) {
    List<Integer> found = new ArrayList<>();
    audit.accept(found::add);
    assertEquals(List.copyOf(model), found.stream().sorted().toList());
  }
}
