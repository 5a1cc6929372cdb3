package org.tacitstm.benchmarks.suite;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.tacitstm.benchmarks.startup.StartUp;
import org.tacitstm.benchmarks.workload.Contenders;
import org.tacitstm.benchmarks.workload.Group;
import org.tacitstm.benchmarks.workload.Workload;
import picocli.CommandLine.Option;

/** What the user asked for. Methods throw IllegalArgumentException on a bad choice. */
final class Selection {
  private static final List<String> IN_AVSTM_PAPER = List.of("avstm", "dstm", "tl2");

  @Option(
      names = {"-w", "--workloads"},
      split = ",",
      paramLabel = "<name>",
      description = "Workloads or their groups, such as applications,bank,tree-*,startup.")
  List<String> workloads = new ArrayList<>();

  @Option(
      names = {"-c", "--contenders"},
      split = ",",
      paramLabel = "<name>",
      description =
          "Contenders, such as tl2,synchronized,scalastm*. The first is compared with the rest.")
  List<String> contenders = new ArrayList<>();

  @Option(
      names = {"-a", "--algorithm"},
      paramLabel = "<name>",
      description = "The algorithm that meets each workload's usual rivals (${DEFAULT-VALUE}).")
  String algorithm = Contenders.AUTO;

  @Option(
      names = {"-t", "--threads"},
      split = ",",
      paramLabel = "<count>",
      description = "Thread counts (1,2). The waiting workloads keep their own.")
  List<Integer> threads = new ArrayList<>();

  List<Contest> contests(boolean withBaseline) {
    if (threads.stream().anyMatch(count -> count < 1)) {
      throw new IllegalArgumentException("A thread count must be at least 1");
    }
    List<String> names = namedWorkloads();
    return Workload.ALL.stream()
        .filter(each -> names.contains(each.label()) || names.contains(each.group().label()))
        .map(each -> new Contest(each, contendersOn(each, withBaseline), threadCountsOn(each)))
        .filter(contest -> !contest.contenders().isEmpty())
        .toList();
  }

  boolean includesStartUp() {
    return namedWorkloads().contains(StartUp.WORKLOAD);
  }

  private List<Integer> threadCountsOn(Workload workload) {
    return threads.isEmpty() || workload.group() == Group.WAITING
        ? workload.threadCounts()
        : threads.stream().distinct().toList();
  }

  private List<String> contendersOn(Workload workload, boolean withBaseline) {
    List<String> chosen = new ArrayList<>();
    if (!contenders.isEmpty()) {
      chosen.addAll(matching(contenders, Contenders.ALL, "contender"));
    } else if (workload.group() == Group.PAPER) {
      return IN_AVSTM_PAPER;
    } else {
      chosen.addAll(matching(List.of(algorithm), Contenders.ALGORITHMS, "algorithm"));
      chosen.addAll(Contenders.rivalsOn(workload));
      if (workload == Workload.TREE_0) {
        chosen.add("tl2"); // It has a target of its own here.
      }
    }
    // A complete run has time for the baseline only where a target needs it.
    if (withBaseline && (workload.group() == Group.STRUCTURES || !workloads.isEmpty())) {
      chosen.add(Contenders.BASELINE);
    }
    return chosen.stream().distinct().filter(each -> Contenders.canRun(each, workload)).toList();
  }

  private List<String> namedWorkloads() {
    List<String> names = new ArrayList<>();
    Stream.of(Group.values()).map(Group::label).forEach(names::add);
    Workload.ALL.stream().map(Workload::label).forEach(names::add);
    names.add(StartUp.WORKLOAD);
    return workloads.isEmpty() ? names : matching(workloads, names, "workload");
  }

  /** Returns the names in the order of their patterns. */
  private static List<String> matching(List<String> patterns, List<String> names, String kind) {
    List<String> chosen = new ArrayList<>();
    for (String pattern : patterns) {
      if (!chosen.addAll(names.stream().filter(name -> matches(pattern, name)).toList())) {
        throw new IllegalArgumentException(
            "No %s is named '%s'. Choose from: %s"
                .formatted(kind, pattern, String.join(", ", names)));
      }
    }
    return chosen;
  }

  /** A pattern is a name, or the start of one followed by a star. */
  private static boolean matches(String pattern, String name) {
    String wanted = pattern.strip().toLowerCase(Locale.ROOT);
    return wanted.endsWith("*")
        ? name.startsWith(wanted.substring(0, wanted.length() - 1))
        : name.equals(wanted);
  }
}
