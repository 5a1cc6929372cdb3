package org.tacitstm.benchmarks.suite;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.tacitstm.benchmarks.report.Console;
import org.tacitstm.benchmarks.report.ResultFiles;
import org.tacitstm.benchmarks.report.Results;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Writes the report again without measuring. */
@Command(name = "report", description = "Writes the tables and the plot again from stored results.")
public final class ReportCommand implements Callable<Integer> {
  @Mixin ResultsFolder folder = new ResultsFolder();

  @Override
  public Integer call() throws IOException {
    Results results = new ResultFiles(folder.path).load();
    Path page = folder.report(results);
    System.out.print(Console.verdicts(results));
    System.out.println("The report is " + page);
    return 0;
  }
}
