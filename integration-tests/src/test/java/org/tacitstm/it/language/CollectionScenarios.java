package org.tacitstm.it.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.language.Case.changes;
import static org.tacitstm.it.language.Case.seesWrites;
import static org.tacitstm.it.support.Transactions.assertRightEvenIfIrrevocable;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.time.DayOfWeek;
import java.time.Month;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Transactions.Code;

/** Unmodified JDK collections, made before the transaction. */
@SuppressWarnings("JdkObsolete") // Users write such code.
class CollectionScenarios {
  private static List<Integer> shuffled(int size) {
    List<Integer> list = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Collections.shuffle(list, new Random(size));
    return list;
  }

  private static DynamicTest map(String name, Supplier<Map<Integer, String>> empty) {
    return changes(
        name,
        () -> {
          Map<Integer, String> map = empty.get();
          shuffled(10).forEach(key -> map.put(key, "old"));
          return map;
        },
        map -> {
          shuffled(60).forEach(key -> map.merge(key, "new", String::concat));
          map.keySet().removeIf(key -> key % 3 == 0);
          map.entrySet().iterator().next().setValue("first");
          map.replaceAll((key, value) -> value + key);
          map.computeIfAbsent(0, key -> "absent");
        });
  }

  private static DynamicTest collection(
      String name, Function<List<Integer>, Collection<Integer>> copy) {
    return changes(
        name,
        () -> copy.apply(shuffled(10)),
        collection -> {
          collection.addAll(shuffled(60));
          collection.removeIf(item -> item % 3 == 0);
          Iterator<Integer> iterator = collection.iterator();
          iterator.next();
          iterator.remove();
          collection.retainAll(List.of(collection.toArray(Integer[]::new)).subList(0, 20));
        });
  }

  @TestFactory
  Stream<DynamicTest> growsAndShrinks() {
    return Stream.of(
        map("HashMap", HashMap::new),
        map("LinkedHashMap in access order", () -> new LinkedHashMap<>(4, 0.75f, true)),
        map("TreeMap", () -> new TreeMap<>(Comparator.reverseOrder())),
        map("IdentityHashMap", IdentityHashMap::new),
        collection("HashSet", HashSet::new),
        collection("TreeSet", TreeSet::new),
        collection("ArrayList", ArrayList::new),
        collection("LinkedList", LinkedList::new),
        collection("ArrayDeque", ArrayDeque::new),
        collection("PriorityQueue", PriorityQueue::new));
  }

  record Colliding(int id) implements Comparable<Colliding> {
    @Override
    public int hashCode() {
      return 1;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Colliding colliding && colliding.id == id;
    }

    @Override
    public int compareTo(Colliding other) {
      return Integer.compare(id, other.id);
    }
  }

  @TestFactory
  Stream<DynamicTest> lessCommonStructures() {
    return Stream.of(
        changes(
            "a bucket that becomes a tree",
            HashSet<Colliding>::new,
            set -> shuffled(40).forEach(id -> set.add(new Colliding(id)))),
        changes(
            "EnumMap",
            () -> new EnumMap<DayOfWeek, Integer>(DayOfWeek.class),
            map -> map.put(DayOfWeek.FRIDAY, new EnumMap<>(map).size())),
        changes(
            "EnumSet", () -> EnumSet.of(Month.MAY), set -> set.addAll(EnumSet.complementOf(set))),
        changes(
            "a large EnumSet",
            () -> EnumSet.noneOf(Character.UnicodeScript.class),
            set -> set.addAll(EnumSet.allOf(Character.UnicodeScript.class))),
        changes(
            "BitSet",
            BitSet::new,
            bits -> {
              bits.set(3, 200);
              bits.xor(bits.get(60, 130));
              bits.flip(bits.stream().sum() % 500);
              bits.or(BitSet.valueOf(bits.toByteArray()));
            }),
        changes(
            "Arrays.asList",
            () -> new Integer[] {1, 2, 3},
            array -> Collections.rotate(Arrays.asList(array), 1)),
        changes(
            "views of views",
            () -> new TreeSet<>(shuffled(30)),
            set -> set.descendingSet().headSet(10).clear()),
        changes(
            "StringJoiner",
            () -> new StringJoiner(",").add("a"),
            joiner -> joiner.add("b").merge(joiner)),
        changes(
            "summary statistics", IntSummaryStatistics::new, statistics -> statistics.accept(4)),
        seesWrites(
            "clone", () -> new TreeMap<>(Map.of(1, 2)), map -> map.put(3, 4), TreeMap::clone),
        seesWrites(
            "immutable copies",
            () -> shuffled(3),
            list -> list.add(9),
            list -> List.copyOf(list) + " " + Set.copyOf(list).size()),
        seesWrites(
            "Optional",
            () -> Optional.of(new Box()),
            o -> o.ifPresent(box -> box.value++),
            o -> o.filter(box -> box.value > 0).map(Box::toString)));
  }

  @Test
  void aWeakHashMap() {
    assertRightEvenIfIrrevocable(() -> new WeakHashMap<>(Map.of(1, 2)), map -> map.put(3, 4));
  }

  @Test
  void anIteratorMadeOutsideIsRewound() {
    Iterator<Integer> iterator = new TreeSet<>(shuffled(5)).iterator();
    rolledBack(iterator::next);
    assertEquals(0, Stm.atomic(iterator::next));
    assertEquals(1, iterator.next());
  }

  @Test
  void anUndoneChangeDoesNotBreakAnIteration() {
    List<Integer> list = shuffled(5);
    for (Integer item : list) {
      rolledBack(() -> list.remove(item));
    }
    assertEquals(shuffled(5), list);
    assertThrows(
        ConcurrentModificationException.class, () -> committed(() -> list.forEach(list::add)));
  }

  private static int[] ints(int size) {
    return new Random(size).ints(size, -500, 500).toArray();
  }

  @TestFactory
  Stream<DynamicTest> sorting() {
    return Stream.of(
        changes(
            "a list",
            () -> shuffled(200),
            list ->
                list.sort(
                    Comparator.<Integer>comparingInt(i -> i % 7)
                        .thenComparing(Comparator.reverseOrder()))),
        changes("a shuffle", () -> shuffled(20), list -> Collections.shuffle(list, new Random(1))),
        changes("ints", () -> ints(300), Arrays::sort),
        changes("longs", () -> IntStream.of(ints(300)).asLongStream().toArray(), Arrays::sort),
        changes("doubles", () -> new double[] {1, Double.NaN, 0.0, -0.0, -1}, Arrays::sort),
        changes("chars", () -> "transaction".toCharArray(), Arrays::sort),
        changes("in parallel", () -> ints(10_000), Arrays::parallelSort),
        changes("a parallel fill", () -> ints(300), array -> Arrays.parallelSetAll(array, i -> i)));
  }

  private static DynamicTest streams(String name, Code<Stream<Integer>> pipeline) {
    return seesWrites(
        name, () -> shuffled(20), list -> list.add(99), list -> pipeline.apply(list.stream()));
  }

  @TestFactory
  Stream<DynamicTest> streams() {
    return Stream.of(
        streams(
            "stateful steps",
            s -> s.flatMap(i -> Stream.of(i, i / 2)).distinct().sorted().skip(3).toList()),
        streams(
            "grouping",
            s -> s.collect(Collectors.groupingBy(i -> i % 3, TreeMap::new, Collectors.counting()))),
        streams("joining", s -> s.map(String::valueOf).collect(Collectors.joining(",", "[", "]"))),
        streams("toMap", s -> s.collect(Collectors.toMap(i -> i % 5, i -> i, Math::max))),
        streams("numbers", s -> s.mapToDouble(i -> i).summaryStatistics()),
        streams("short circuits", s -> s.dropWhile(i -> i < 99).findFirst()),
        streams(
            "an iterator",
            s -> Stream.concat(s.filter(i -> i > 50), Stream.of(1)).iterator().next()),
        streams(
            "a parallel collector",
            s -> s.parallel().sorted().collect(Collectors.partitioningBy(i -> i > 9))));
  }
}
