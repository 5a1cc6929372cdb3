package org.tacitstm.benchmarks.suite;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.tacitstm.benchmarks.report.Report;
import org.tacitstm.benchmarks.report.Results;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Writes the report again without measuring. */
@Command(name = "report", description = "Writes the tables and plots again from stored results.")
public final class ReportCommand implements Callable<Integer> {
  @Mixin ResultsFolder folder = new ResultsFolder();

  @Override
  public Integer call() throws IOException {
    System.out.print(new Report(Results.in(folder.path)).write());
    return 0;
  }
}
