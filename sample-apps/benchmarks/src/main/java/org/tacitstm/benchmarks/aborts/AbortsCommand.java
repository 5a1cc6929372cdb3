package org.tacitstm.benchmarks.aborts;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.tacitstm.benchmarks.suite.ChildJvm;
import org.tacitstm.benchmarks.suite.ForkOptions;
import org.tacitstm.benchmarks.workload.AbortTrials;
import org.tacitstm.benchmarks.workload.AbortTrials.Trial;
import org.tacitstm.samples.support.Count;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the trials of each algorithm and contention manager in a JVM of its own. */
@Command(
    name = "aborts",
    sortOptions = false,
    description =
        "Measures abort rates and throughput on the AVSTM paper's workloads, and compares DSTM's"
            + " contention managers.")
public final class AbortsCommand implements Callable<Integer> {
  @Option(
      names = "--threads",
      split = ",",
      paramLabel = "<n>",
      converter = Count.class,
      description = "Thread counts (2 and 8).")
  List<Integer> threads = List.of(2, 8);

  @Option(
      names = "--trials",
      paramLabel = "<n>",
      converter = Count.class,
      description = "Trials for each figure (${DEFAULT-VALUE}).")
  int trials = 5;

  @Option(
      names = "--millis",
      paramLabel = "<n>",
      converter = Count.class,
      description = "The length of a trial (${DEFAULT-VALUE}).")
  int millis = 500;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "<folder>",
      description = "The folder of the results (${DEFAULT-VALUE}).")
  Path folder = Path.of("target", "algorithms");

  @Mixin ForkOptions forks = new ForkOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    forks.requireAgentJar();
    Files.createDirectories(folder);
    Map<String, List<Trial>> results = new LinkedHashMap<>();
    for (String algorithm : AbortReport.RIVALS) {
      results.put(algorithm, measure(algorithm));
    }
    for (String manager : AbortReport.MANAGERS) {
      results.put(manager, measure("dstm,contention=" + manager));
    }
    String command =
        "sample-apps/run benchmarks aborts --threads %s --trials %s --millis %s"
            .formatted(
                threads.stream().map(String::valueOf).collect(Collectors.joining(",")),
                trials,
                millis);
    new AbortReport(results, threads).write(folder, command);
    System.out.println("The results are in " + folder);
    return 0;
  }

  private List<Trial> measure(String arguments) throws IOException, InterruptedException {
    System.out.println("Running " + arguments);
    List<String> numbers = new ArrayList<>(List.of("" + trials, "" + millis));
    threads.forEach(count -> numbers.add(count.toString()));
    List<String> flags = forks.flagsForAlgorithm(arguments + ",serialAfter=never");
    return ChildJvm.run(flags, AbortTrials.class, numbers).lines().map(Trial::parse).toList();
  }
}
