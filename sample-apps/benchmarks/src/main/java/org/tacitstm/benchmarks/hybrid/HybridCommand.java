package org.tacitstm.benchmarks.hybrid;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.tacitstm.benchmarks.report.Markdown;
import org.tacitstm.benchmarks.suite.ChildJvm;
import org.tacitstm.benchmarks.suite.ForkOptions;
import org.tacitstm.benchmarks.suite.Machine;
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
        ChildJvm.run(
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
    List<Map<String, String>> figures = new ArrayList<>();
    try (CSVPrinter csv = CSVFormat.DEFAULT.print(folder.resolve("trials.csv"), UTF_8)) {
      csv.printRecord(Stream.concat(Stream.of("htm", "algorithm"), Trial.headings().stream()));
      for (String processor : PROCESSORS) {
        Findings findings = new Findings();
        StudyPlots plots = new StudyPlots(processor);
        for (Variant variant : Variant.on(processor)) {
          System.out.println("Running " + variant.label + " on " + processor);
          List<String> flags = forks.flagsForAlgorithm(variant.argumentsOn(processor));
          for (String line :
              ChildJvm.run(flags, TreeTrials.class, options.asArguments()).lines().toList()) {
            Trial trial = Trial.of(List.of(line.split(",", -1)));
            plots.add(variant, trial);
            findings.add(variant, trial);
            csv.printRecord(
                Stream.concat(Stream.of(processor, variant.label), trial.row().stream()));
          }
          csv.flush();
        }
        plots.write(folder);
        figures.add(findings.figures());
      }
    }
    writeFindings(figures);
  }

  private void writeFindings(List<Map<String, String>> byProcessor) throws IOException {
    Markdown page = new Markdown();
    page.paragraph("# The hybrid algorithms on the tree workloads");
    page.paragraph(
        "Written by `sample-apps/run benchmarks hybrid %s`, on %s. Each figure comes from means over"
                .formatted(String.join(" ", options.asArguments()), Machine.describe())
            + " the trials in [trials.csv](trials.csv). A star means `htm.direct`.");
    List<List<String>> rows = new ArrayList<>();
    for (String figure : byProcessor.get(0).keySet()) {
      List<String> row = new ArrayList<>(List.of(figure));
      byProcessor.forEach(figures -> row.add(figures.getOrDefault(figure, "-")));
      rows.add(row);
    }
    page.table(Stream.concat(Stream.of("Figure"), PROCESSORS.stream()).toList(), rows);
    page.paragraph("An error bar is as long as the range of its trials.");
    for (String processor : PROCESSORS) {
      page.paragraph("## The emulated `" + processor + "`");
      page.paragraph("![Throughput](throughput-" + processor + ".png)");
      page.paragraph("![The share of commits on each path](paths-" + processor + ".png)");
      page.paragraph("![The share of commits on the slow path](slow-path-" + processor + ".png)");
    }
    Files.writeString(folder.resolve("findings.md"), page.toString());
  }
}
