package org.tacitstm.samples.history;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.samples.support.Count;
import org.tacitstm.samples.support.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Judges a history, and shows what each algorithm makes of it. */
@Command(name = "history", description = "Runs a history through the algorithms.")
public final class HistorySample implements Callable<Integer> {
  /** What one slot of metadata covers, as in the agent's argument of this name. */
  enum Granularity {
    block,
    field
  }

  @Parameters(
      paramLabel = "HISTORY",
      showDefaultValue = Visibility.NEVER,
      description = "Steps such as 'r1(x) w2(x) c2 c1', or an example's name. None lists those.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--algorithms",
      split = ",",
      paramLabel = "NAME",
      showDefaultValue = Visibility.NEVER,
      description = "By default, all but auto.")
  List<String> algorithms = names();

  @Option(names = "--runs", converter = Count.class, description = "AVSTM's choices are random.")
  int runs = 1000;

  @Option(
      names = "--one-object",
      paramLabel = "block|field",
      description = "Make the variables neighbours in one object, under this granularity.")
  @Nullable Granularity oneObject;

  @Spec
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  CommandSpec spec;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    if (words.isEmpty()) {
      listExamples(out);
      return 0;
    }
    List<AlgorithmChoice> chosen = algorithms.stream().map(HistorySample::choice).toList();
    String text = String.join(" ", words).strip();
    Optional<Example> example = example(text);
    Schedule schedule = Notation.parse(example.map(known -> known.text).orElse(text));
    example.ifPresent(known -> out.println(known.point + System.lineSeparator()));
    judge(schedule, out);
    return compare(schedule, chosen, out) ? 0 : 1;
  }

  private static void listExamples(PrintWriter out) {
    out.println("Give a history, such as 'r1(x) w2(x) c2 r1(y) c1', or the name of an example:");
    for (Example example : Example.values()) {
      out.printf("%n%s: %s%n  %s%n", example.label(), example.text, example.point);
    }
  }

  private static Optional<Example> example(String text) {
    Optional<Example> example = Example.named(text);
    if (example.isEmpty() && text.matches("[\\p{L}-]{2,}")) {
      throw new UsageException(
          "no example is named '%s'; choose from %s"
              .formatted(
                  text,
                  Arrays.stream(Example.values()).map(Example::label).collect(joining(", "))));
    }
    return example;
  }

  private static void judge(Schedule schedule, PrintWriter out) {
    out.println("History:               " + schedule);
    out.println(
        "Opaque:                "
            + schedule
                .endOfOpacity()
                .map(
                    step ->
                        "no; once " + schedule.describe(step) + " happens, no serial order fits")
                .orElse("yes"));
    out.println(
        "Strictly serializable: " + (schedule.is(Criterion.STRICT_SERIALIZABILITY) ? "yes" : "no"));
  }

  /** Prints alike algorithms together, and tells whether each kept its promise of safety. */
  private boolean compare(Schedule schedule, List<AlgorithmChoice> chosen, PrintWriter out) {
    Map<String, List<String>> namesByReport = new LinkedHashMap<>();
    boolean allSafe = true;
    for (AlgorithmChoice choice : chosen) {
      Replay replay =
          oneObject == null ? new Replay(choice) : Replay.ofNeighbours(choice, oneObject.name());
      Map<Outcome, Long> outcomes =
          Stream.generate(() -> replay.run(schedule))
              .limit(runs)
              .collect(groupingBy(outcome -> outcome, counting()));
      Criterion promise =
          choice == AlgorithmChoice.AVSTM_SS ? Criterion.STRICT_SERIALIZABILITY : Criterion.OPACITY;
      allSafe &= outcomes.keySet().stream().allMatch(outcome -> outcome.is(promise));
      namesByReport
          .computeIfAbsent(report(outcomes), unused -> new ArrayList<>())
          .add(choice.argumentName());
    }
    namesByReport.forEach(
        (report, names) -> out.printf("%n%s%n%s", String.join(", ", names), report));
    return allSafe;
  }

  private String report(Map<Outcome, Long> outcomes) {
    StringBuilder text = new StringBuilder();
    outcomes.entrySet().stream()
        .sorted(Map.Entry.<Outcome, Long>comparingByValue().reversed())
        .forEach(
            seen -> {
              String share =
                  outcomes.size() == 1 ? "" : "in %d of %d runs, ".formatted(seen.getValue(), runs);
              String lines = String.join(System.lineSeparator() + "    ", seen.getKey().describe());
              text.append("  %s%s%n".formatted(share, lines));
            });
    return text.toString();
  }

  private static AlgorithmChoice choice(String name) {
    for (AlgorithmChoice choice : Replay.ALGORITHMS) {
      if (choice.argumentName().equalsIgnoreCase(name.strip())) {
        return choice;
      }
    }
    throw new UsageException(
        "cannot step through '" + name + "'; choose from " + String.join(", ", names()));
  }

  private static List<String> names() {
    return new ArrayList<>(Replay.ALGORITHMS.stream().map(AlgorithmChoice::argumentName).toList());
  }
}
