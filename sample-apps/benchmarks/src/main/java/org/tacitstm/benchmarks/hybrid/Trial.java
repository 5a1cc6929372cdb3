package org.tacitstm.benchmarks.hybrid;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tacitstm.internal.algorithm.AbortCause;

/**
 * What one timed run of a tree workload counted.
 *
 * @param counts operations by kind, commits by path and aborts by cause, under {@link #COUNTS}
 */
record Trial(String workload, int updates, int threads, long micros, Map<String, Long> counts) {
  static final String POINT_OPERATIONS = "POINT_OPERATIONS";
  static final String RANGE_OPERATIONS = "RANGE_OPERATIONS";
  static final List<String> PATHS = List.of("UNINSTRUMENTED", "FAST", "SOFTWARE", "ALONE");

  /** The names of all counts, in the order of their columns. */
  static final List<String> COUNTS =
      Stream.of(
              List.of(POINT_OPERATIONS, RANGE_OPERATIONS),
              PATHS,
              Stream.of(AbortCause.values()).filter(AbortCause::isLoss).map(Enum::name).toList())
          .flatMap(List::stream)
          .toList();

  static List<String> headings() {
    return Stream.concat(Stream.of("workload", "updates", "threads", "micros"), COUNTS.stream())
        .toList();
  }

  static Trial of(List<String> row) {
    Map<String, Long> counts = new TreeMap<>();
    int first = row.size() - COUNTS.size();
    for (int i = 0; i < COUNTS.size(); i++) {
      counts.put(COUNTS.get(i), Long.valueOf(row.get(first + i)));
    }
    return new Trial(
        row.get(0),
        Integer.parseInt(row.get(1)),
        Integer.parseInt(row.get(2)),
        Long.parseLong(row.get(3)),
        counts);
  }

  List<String> row() {
    List<Object> row = new ArrayList<>(List.of(workload, updates, threads, micros));
    COUNTS.forEach(name -> row.add(count(name)));
    return row.stream().map(String::valueOf).toList();
  }

  double operationsPerMicrosecond() {
    return (double) (count(POINT_OPERATIONS) + count(RANGE_OPERATIONS)) / micros;
  }

  double percentOfCommits(String path) {
    return 100.0 * count(path) / Math.max(1, PATHS.stream().mapToLong(this::count).sum());
  }

  private long count(String name) {
    return counts.getOrDefault(name, 0L);
  }
}
