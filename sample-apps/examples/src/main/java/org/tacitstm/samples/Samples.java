package org.tacitstm.samples;

import org.tacitstm.samples.bank.BankSample;
import org.tacitstm.samples.history.HistorySample;
import org.tacitstm.samples.maze.MazeSample;
import org.tacitstm.samples.philosophers.PhilosophersSample;
import org.tacitstm.samples.queue.QueueSample;
import org.tacitstm.samples.soak.Soak;
import org.tacitstm.samples.support.UsageException;
import org.tacitstm.samples.words.WordsSample;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Runs one sample. The exit status is 0 if its result is right, 1 if wrong, 2 for bad input. */
@Command(
    name = "examples",
    showDefaultValues = true,
    scope = ScopeType.INHERIT,
    subcommands = {
      BankSample.class,
      WordsSample.class,
      QueueSample.class,
      PhilosophersSample.class,
      MazeSample.class,
      HistorySample.class,
      Soak.class
    })
public final class Samples {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Samples() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    CommandLine commandLine =
        new CommandLine(new Samples())
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> {
                  if (!(failure instanceof UsageException)) {
                    throw failure;
                  }
                  command.getErr().println(command.getCommandName() + ": " + failure.getMessage());
                  return ExitCode.USAGE;
                });
    System.exit(commandLine.execute(arguments));
  }
}
