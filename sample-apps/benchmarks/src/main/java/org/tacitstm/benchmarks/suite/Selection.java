package org.tacitstm.benchmarks.suite;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.tacitstm.benchmarks.report.Cell;
import org.tacitstm.benchmarks.startup.StartUp;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Workload;
import picocli.CommandLine.Option;

/** The cells that the user asked for. Methods throw IllegalArgumentException on a bad choice. */
final class Selection {
  @Option(names = "--quick", description = "auto, synchronized and ScalaSTM on four workloads.")
  boolean quick;

  @Option(names = "--full", description = "Every contender at every thread count.")
  boolean full;

  @Option(
      names = {"-w", "--workloads"},
      split = ",",
      paramLabel = "<name>",
      description = "Workloads, such as bank,tree-*,startup.")
  List<String> workloads = new ArrayList<>();

  @Option(
      names = {"-c", "--contenders"},
      split = ",",
      paramLabel = "<name>",
      description = "Contenders, such as auto,synchronized,scalastm*.")
  List<String> contenders = new ArrayList<>();

  @Option(
      names = {"-t", "--threads"},
      split = ",",
      paramLabel = "<count>",
      description = "Thread counts, at each of which every chosen contender runs.")
  List<Integer> threads = new ArrayList<>();

  List<Cell> cells() {
    if (threads.stream().anyMatch(count -> count < 1)) {
      throw new IllegalArgumentException("A thread count must be at least 1");
    }
    Plan plan = plan();
    List<Workload> chosen =
        workloads.isEmpty()
            ? plan.workloads()
            : namedWorkloads().stream()
                .filter(name -> !name.equals(StartUp.WORKLOAD))
                .map(Workload::named)
                .toList();
    return plan.cells(
        chosen,
        contenders.isEmpty()
            ? plan.contenders()
            : matching(contenders, Contenders.ALL, "contender"),
        threads.stream().distinct().toList(),
        Machine.cores());
  }

  boolean includesStartUp() {
    return workloads.isEmpty()
        ? !quick && contenders.isEmpty() && threads.isEmpty()
        : namedWorkloads().contains(StartUp.WORKLOAD);
  }

  private Plan plan() {
    if (quick && full) {
      throw new IllegalArgumentException("Choose --quick or --full, not both");
    }
    return quick ? Plan.QUICK : full ? Plan.FULL : Plan.STANDARD;
  }

  private List<String> namedWorkloads() {
    Stream<String> names = Workload.ALL.stream().map(Workload::label);
    return matching(
        workloads, Stream.concat(names, Stream.of(StartUp.WORKLOAD)).toList(), "workload");
  }

  private static List<String> matching(List<String> patterns, List<String> names, String kind) {
    for (String pattern : patterns) {
      if (names.stream().noneMatch(name -> matches(pattern, name))) {
        throw new IllegalArgumentException(
            "No %s is named '%s'. Choose from: %s"
                .formatted(kind, pattern, String.join(", ", names)));
      }
    }
    return names.stream()
        .filter(name -> patterns.stream().anyMatch(pattern -> matches(pattern, name)))
        .toList();
  }

  /** A pattern is a name, or the start of one followed by a star. */
  private static boolean matches(String pattern, String name) {
    String wanted = pattern.strip().toLowerCase(Locale.ROOT);
    return wanted.endsWith("*")
        ? name.startsWith(wanted.substring(0, wanted.length() - 1))
        : name.equals(wanted);
  }
}
