package org.tacitstm.agent.internal.diagnostics.tally;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts by name, for many threads. */
final class Counts {
  private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();

  void increment(String name) {
    counts.computeIfAbsent(name, absent -> new LongAdder()).increment();
  }

  Map<String, Long> largestFirst() {
    Map<String, Long> sums = new TreeMap<>();
    counts.forEach((name, count) -> sums.put(name, count.sum()));
    Map<String, Long> sorted = new LinkedHashMap<>();
    sums.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .forEachOrdered(entry -> sorted.put(entry.getKey(), entry.getValue()));
    return Collections.unmodifiableMap(sorted);
  }
}
