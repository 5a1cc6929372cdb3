package org.tacitstm.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tacitstm.benchmarks.fork.Fork;
import org.tacitstm.benchmarks.workload.Workload;

/** The suite's side of a {@link Fork}. Once that has failed, it answers with no metrics. */
final class Jvm implements AutoCloseable {
  private final String contender;
  private final Process process;
  private final PrintStream commands;
  private final BufferedReader answers;
  private boolean failed;

  Jvm(Workload workload, String contender, ForkOptions options) throws IOException {
    this.contender = contender;
    process =
        ChildJvm.start(
            options.flagsFor(contender), Fork.class, List.of(workload.label(), contender));
    commands = new PrintStream(process.getOutputStream(), true, UTF_8);
    answers = process.inputReader(UTF_8);
  }

  String contender() {
    return contender;
  }

  boolean hasFailed() {
    return failed;
  }

  Map<String, Double> ask(String command, int amount) throws IOException {
    send(command, amount);
    return awaitAnswer();
  }

  void send(String command, int amount) {
    commands.println(command + " " + amount);
  }

  Map<String, Double> awaitAnswer() throws IOException {
    for (String line = answers.readLine(); line != null; line = answers.readLine()) {
      int start = line.indexOf(Fork.ANSWER);
      if (start >= 0) {
        return Stream.of(line.substring(start).split(" "))
            .skip(1)
            .map(pair -> pair.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> Double.valueOf(pair[1])));
      }
      System.out.println(line);
    }
    failed = true;
    return Map.of();
  }

  /** Lets the JVM exit by itself, so that profilers and reports can write their files. */
  @Override
  public void close() throws IOException {
    commands.close();
    try (answers) {
      answers.lines().forEach(System.out::println);
    }
    process.onExit().join();
  }
}
