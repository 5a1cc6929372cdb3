package org.tacitstm.benchmarks.hybrid;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.tacitstm.benchmarks.suite.ForkOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Repeats Brown and Ravi's study of hybrid TMs on the emulated hardware. */
@Command(
    name = "hybrid",
    sortOptions = false,
    description =
        "Counts the hybrid algorithms' instrumentation and validation, and plots them on the tree"
            + " workloads W1 and W2. The hardware is emulated: speeds say little about a real one.")
public final class HybridCommand implements Callable<Integer> {
  private static final List<String> PROCESSORS = List.of("intel", "power8");

  @Mixin TrialOptions options = new TrialOptions();
  @Mixin ForkOptions forks = new ForkOptions();

  @Option(names = "--counts-only", description = "Skip the timed workloads.")
  boolean countsOnly;

  @Option(
      names = {"-o", "--out"},
      paramLabel = "<folder>",
      description = "The folder of the results (${DEFAULT-VALUE}).")
  Path folder = Path.of("target", "hybrid");

  @Spec
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Optional<String> problem = options.problem();
    if (problem.isPresent()) {
      throw new ParameterException(spec.commandLine(), problem.get());
    }
    Files.createDirectories(folder);
    String counts =
        fork(
            List.of("--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED"),
            CostCounts.class,
            List.of());
    System.out.println(counts);
    Files.writeString(folder.resolve("counts.md"), counts);
    if (!countsOnly) {
      forks.requireAgentJar();
      runTrials();
    }
    System.out.println("The results are in " + folder);
    return 0;
  }

  private void runTrials() throws IOException, InterruptedException {
    try (CSVPrinter csv = CSVFormat.DEFAULT.print(folder.resolve("trials.csv"), UTF_8)) {
      csv.printRecord(Stream.concat(Stream.of("htm", "algorithm"), Trial.headings().stream()));
      for (String processor : PROCESSORS) {
        StudyPlots plots = new StudyPlots(processor);
        for (Variant variant : Variant.on(processor)) {
          System.out.println("Running " + variant.label + " on " + processor);
          List<String> flags = forks.flagsForAlgorithm(variant.argumentsOn(processor));
          for (String line :
              fork(flags, TreeTrials.class, options.asArguments()).lines().toList()) {
            Trial trial = Trial.of(List.of(line.split(",", -1)));
            plots.add(variant, trial);
            csv.printRecord(
                Stream.concat(Stream.of(processor, variant.label), trial.row().stream()));
          }
          csv.flush();
        }
        plots.write(folder);
      }
    }
  }

  /** Runs a class in a JVM of its own, and returns what it printed. */
  private static String fork(List<String> flags, Class<?> main, List<String> arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(arguments);
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(main.getSimpleName() + " failed with " + String.join(" ", flags));
    }
    return output;
  }
}
