package org.tacitstm.it.differential;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.partitioningBy;
import static java.util.stream.Collectors.toMap;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.time.DayOfWeek;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Collections, arrays and streams. */
@SuppressWarnings("JdkObsolete") // Users write such code.
class CollectionSnippets {
  private static List<Integer> numbers() {
    return new ArrayList<>(List.of(5, 3, 8, 1, 9, 2));
  }

  private static Map<String, Integer> stock() {
    return new HashMap<>(Map.of("apple", 3, "pear", 0, "plum", 7));
  }

  private static <T> T after(Runnable action, T result) {
    action.run();
    return result;
  }

  @TestFactory
  Stream<DynamicTest> collections() {
    return tests(
        on("growing a list", CollectionSnippets::numbers, list -> list.addAll(List.copyOf(list))),
        on("removeIf", CollectionSnippets::numbers, list -> list.removeIf(n -> n % 2 == 0)),
        on("a sublist", CollectionSnippets::numbers, list -> list.subList(1, 3).remove(0)),
        on(
            "sorting a list",
            CollectionSnippets::numbers,
            list -> after(() -> list.sort(Comparator.reverseOrder()), list)),
        on(
            "rotating a list",
            CollectionSnippets::numbers,
            list -> after(() -> Collections.rotate(list, 2), list)),
        on("a linked list", () -> new LinkedList<>(numbers()), list -> list.add(list.poll())),
        on(
            "a deque",
            () -> new ArrayDeque<>(numbers()),
            deque -> deque.offerFirst(deque.pop() + 1)),
        on("a priority queue", () -> new PriorityQueue<>(numbers()), PriorityQueue::poll),
        on(
            "merging into a map",
            CollectionSnippets::stock,
            map -> map.merge("fig", 1, Integer::sum)),
        on("a map's values", CollectionSnippets::stock, map -> map.values().remove(0)),
        on(
            "a map of lists",
            HashMap<String, List<Integer>>::new,
            map -> map.computeIfAbsent("key", key -> new ArrayList<>()).add(1)),
        on(
            "a map in access order",
            () -> {
              Map<String, Integer> map = new LinkedHashMap<>(4, 0.75f, true);
              map.putAll(new TreeMap<>(stock()));
              return map;
            },
            map -> map.get("apple")),
        on("a tree map", () -> new TreeMap<>(stock()), TreeMap::pollFirstEntry),
        on(
            "a tree set's view",
            () -> new TreeSet<>(numbers()),
            set -> set.headSet(6, true).pollLast()),
        on("retainAll", () -> new HashSet<>(numbers()), set -> set.retainAll(List.of(1, 2))),
        on("an identity map", IdentityHashMap<String, Integer>::new, map -> map.put("key", 1)),
        on(
            "an enum map",
            () -> new EnumMap<DayOfWeek, Integer>(DayOfWeek.class),
            map -> map.merge(DayOfWeek.MONDAY, 1, Integer::sum)),
        on("an enum set", () -> EnumSet.of(DayOfWeek.MONDAY), set -> set.add(DayOfWeek.FRIDAY)),
        on("a bit set", BitSet::new, bits -> after(() -> bits.flip(60, 70), bits.cardinality())),
        on("a shared vector", () -> new Vector<>(numbers()), vector -> vector.add(1)).irrevocable(),
        on("a shared hashtable", () -> new Hashtable<>(stock()), map -> map.remove("pear"))
            .irrevocable(),
        on("a synchronized map", () -> Collections.synchronizedMap(stock()), map -> map.put("a", 1))
            .irrevocable(),
        local("a local stack", () -> new Stack<Integer>().push(1)),
        local("a local synchronized list", () -> Collections.synchronizedList(numbers()).add(1)));
  }

  @TestFactory
  Stream<DynamicTest> arraysAndStreams() {
    return tests(
        on(
            "sorting an array",
            () -> new int[] {3, 1, 2},
            array -> after(() -> Arrays.sort(array), 0)),
        on(
            "filling an array",
            () -> new long[40],
            array -> after(() -> Arrays.fill(array, array[0] + 1), Arrays.hashCode(array))),
        on(
            "an array as a list",
            () -> new String[] {"a", "b"},
            array -> Arrays.asList(array).set(0, "c")),
        on(
            "comparing arrays",
            () -> new byte[20],
            array -> ++array[17] + Arrays.mismatch(array, new byte[20])),
        on(
            "grouping",
            CollectionSnippets::numbers,
            list -> list.stream().collect(groupingBy(n -> n % 3, TreeMap::new, counting()))),
        on(
            "partitioning in parallel",
            CollectionSnippets::numbers,
            list -> list.parallelStream().collect(partitioningBy(n -> n > 4))),
        on(
            "a stream that writes",
            CollectionSnippets::numbers,
            list -> after(() -> IntStream.range(0, 3).boxed().forEach(list::add), list.size())),
        on(
            "statistics",
            IntSummaryStatistics::new,
            statistics -> after(() -> statistics.accept(4), statistics.getSum())),
        local(
            "joining",
            () ->
                numbers().stream().sorted().distinct().map(String::valueOf).collect(joining(","))),
        local(
            "flatMap and toMap",
            () ->
                Stream.of("ab", "c")
                    .flatMap(s -> s.chars().boxed())
                    .collect(toMap(c -> c, c -> 1))),
        local(
            "an optional", () -> Optional.of(1).map(n -> n + 1).filter(n -> n > 1).orElseThrow()));
  }
}
