package org.tacitstm.verification.cost;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.internal.config.Option;

/** Prints the tables of the {@code steps} profile. Its name keeps it out of an ordinary build. */
class CostReport {
  private static final List<Integer> READ_SETS = List.of(1, 4, 16, 64);
  private static final List<Integer> WRITERS = List.of(2, 4, 8);

  @Test
  void print() {
    List<String> sizes = READ_SETS.stream().map(size -> "read set " + size).toList();
    table("One read, as loads/stores/fences/CASes:", sizes, costs -> each(READ_SETS, costs::read));
    table(
        "One write and the commit, likewise:",
        sizes,
        costs -> each(READ_SETS, costs::writeAndCommit));
    table(
        "Figure 1 of the LP paper:",
        List.of(
            "contended by disjoint transactions",
            "the same, beside a writer of both",
            "updates by a reader of 16",
            "stalls of a read, 2, 4, 8 writers",
            "fences and CASes of a reader, 2, 4, 8 writers",
            "loads and stores only",
            "waits for a frozen rival"),
        costs ->
            List.of(
                String.valueOf(costs.contendedByDisjoint(false)),
                String.valueOf(costs.contendedByDisjoint(true)),
                String.valueOf(costs.readOnly(16).updates()),
                String.join(", ", each(WRITERS, costs::stalls)),
                String.join(", ", each(WRITERS, costs::expensiveStepsOfReader)),
                costs.writeAndCommit(4).atomics() + costs.readOnly(4).atomics() == 0 ? "yes" : "no",
                costs.waitsForFrozenRival() ? "yes" : "no"));
  }

  private static void table(String title, List<String> columns, Function<Costs, List<String>> row) {
    System.out.printf("%n%s%n%n", title);
    printRow("algorithm", columns);
    System.out.println("|---".repeat(columns.size() + 1) + "|");
    for (String algorithm : softwareAlgorithms()) {
      printRow("`" + algorithm + "`", row.apply(new Costs(algorithm)));
    }
  }

  private static void printRow(String first, List<String> cells) {
    System.out.println(cells.stream().collect(joining(" | ", "| " + first + " | ", " |")));
  }

  private static List<String> each(List<Integer> sizes, IntFunction<Object> measure) {
    List<String> cells = new ArrayList<>();
    for (int size : sizes) {
      cells.add(measure.apply(size).toString());
    }
    return cells;
  }

  // When auto speculates it is NOrec, and the hybrids' steps are mostly those of their emulator.
  private static List<String> softwareAlgorithms() {
    return Arrays.stream(AlgorithmChoice.values())
        .filter(choice -> choice != AlgorithmChoice.AUTO && choice.ignores(Option.HTM))
        .map(AlgorithmChoice::argumentName)
        .toList();
  }
}
