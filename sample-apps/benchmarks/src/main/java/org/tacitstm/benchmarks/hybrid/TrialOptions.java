package org.tacitstm.benchmarks.hybrid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;

/** The size of the study. The command takes these options, and hands them on to each JVM. */
final class TrialOptions {
  static final int KEYS = 100_000;

  @Option(
      names = "--threads",
      split = ",",
      paramLabel = "<n>",
      description = "Thread counts (1, 2, 4, and on by doubling up to the number of cores).")
  List<Integer> threads =
      IntStream.iterate(
              1, n -> n <= Math.max(4, Runtime.getRuntime().availableProcessors()), n -> 2 * n)
          .boxed()
          .toList();

  @Option(
      names = "--trials",
      paramLabel = "<n>",
      description = "Trials for each point (${DEFAULT-VALUE}).")
  int trials = 6;

  @Option(
      names = "--millis",
      paramLabel = "<n>",
      description = "The length of a trial (${DEFAULT-VALUE}).")
  int millis = 1000;

  @Option(
      names = "--range",
      paramLabel = "<keys>",
      description =
          "The width of a RangeIncrement; half of its keys are present (${DEFAULT-VALUE}).")
  int range = 2000;

  /** Returns what is wrong with the options, if anything. */
  Optional<String> problem() {
    if (trials < 1 || millis < 1 || threads.stream().anyMatch(count -> count < 1)) {
      return Optional.of("--threads, --trials and --millis must be at least 1");
    }
    return range < 1 || range > KEYS
        ? Optional.of("--range must be from 1 to " + KEYS)
        : Optional.empty();
  }

  List<String> asArguments() {
    List<String> arguments = new ArrayList<>();
    arguments.add(
        "--threads=" + threads.stream().map(String::valueOf).collect(Collectors.joining(",")));
    arguments.addAll(List.of("--trials=" + trials, "--millis=" + millis, "--range=" + range));
    return arguments;
  }
}
