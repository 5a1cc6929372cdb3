package org.tacitstm.benchmarks.suite;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.tacitstm.benchmarks.report.Headline;
import org.tacitstm.benchmarks.report.Report;
import org.tacitstm.benchmarks.report.Results;
import picocli.CommandLine.Option;

/** Where the data and the report are. */
final class ResultsFolder {
  @Option(
      names = {"-o", "--out"},
      paramLabel = "<folder>",
      description = "The folder of the results (${DEFAULT-VALUE}).")
  Path path = Path.of("target", "benchmarks");

  @Option(
      names = "--readme",
      paramLabel = "<file>",
      description = "A Markdown file whose table under '## Speed' is to be replaced.")
  @Nullable Path readme;

  /** Writes the report of the stored results, and returns the page's path. */
  Path report(Results results) throws IOException {
    Path page = new Report(results).write(path);
    if (readme != null) {
      new Headline(results).replaceTableIn(readme);
    }
    return page;
  }
}
