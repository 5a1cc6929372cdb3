package org.tacitstm.benchmarks;

import java.io.IOException;
import org.tacitstm.benchmarks.aborts.AbortsCommand;
import org.tacitstm.benchmarks.hybrid.HybridCommand;
import org.tacitstm.benchmarks.permissiveness.PermissivenessCommand;
import org.tacitstm.benchmarks.suite.ReportCommand;
import org.tacitstm.benchmarks.suite.RunCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command line of the benchmarks. */
@Command(
    name = "benchmarks",
    description = "Measures Tacit beside locks and other STMs.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    subcommands = {
      RunCommand.class,
      ReportCommand.class,
      HybridCommand.class,
      PermissivenessCommand.class,
      AbortsCommand.class
    })
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Benchmarks())
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!(failure instanceof IOException)) {
                throw failure;
              }
              command.getErr().println("benchmarks: " + failure);
              return 1;
            });
  }
}
