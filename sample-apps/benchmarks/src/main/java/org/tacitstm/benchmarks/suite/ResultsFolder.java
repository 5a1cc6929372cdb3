package org.tacitstm.benchmarks.suite;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** Where the data, the report and the plots are. */
final class ResultsFolder {
  @Option(
      names = {"-o", "--out"},
      paramLabel = "<folder>",
      description = "The folder of the results (${DEFAULT-VALUE}).")
  Path path = Path.of("target", "benchmarks");
}
