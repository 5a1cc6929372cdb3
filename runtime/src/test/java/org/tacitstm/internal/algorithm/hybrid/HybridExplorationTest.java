package org.tacitstm.internal.algorithm.hybrid;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.verification.explorer.Programs.ANOMALIES;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.tacitstm.internal.history.History;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Programs;
import org.tacitstm.verification.explorer.Result;

/**
 * Explores each program with every assignment of paths to its transactions, through the emulated
 * hardware's own steps. The deep set runs with {@code -Dexplore=deep}.
 */
class HybridExplorationTest {
  static final List<String> VARIANTS =
      List.of(
          "hytm",
          "hytm,htm.direct=true",
          "hytm,htm.threePath=true",
          "hytm,htm.direct=true,htm.threePath=true",
          "hytm2",
          "hytm2,htm.threePath=true",
          "tle",
          "hynorec",
          "hynorec,htm.direct=true",
          "hynorec,htm.threePath=true",
          "hynorec,htm.direct=true,htm.threePath=true");

  private static final List<String> BESIDE_ONE_ALONE =
      List.of("rx ry | alone wx wy", "rx wx | alone rx wx", "wx wy | alone rx ry");

  @ParameterizedTest
  @FieldSource("VARIANTS")
  void aTransactionWithNoRivalCommits(String variant) {
    for (Placement placement : Placement.values()) {
      Result result = placement.explorer(variant).explore(mixes(variant, Programs.all(1, 3, 2)));
      for (History history : result.histories()) {
        assertTrue(history.has("1:commit"), history::toString);
      }
    }
  }

  @ParameterizedTest
  @FieldSource("VARIANTS")
  void quickSet(String variant) {
    if (paths(variant) == 2) { // With three, these take several times as long.
      explore(variant, Placement.APART, "anomalies", ANOMALIES, 2, false);
      explore(variant, Placement.APART, "2 of 2", Programs.all(2, 2, 2), 1, false);
      explore(variant, Placement.APART, "a triple", List.of("rx ry | ry wx | wy"), 1, false);
    }
    explore(variant, Placement.APART, "anomalies", ANOMALIES, 1, true);
    explore(variant, Placement.APART, "one alone", BESIDE_ONE_ALONE, 3, false);
    explore(variant, Placement.ONE_LOCK, "anomalies", ANOMALIES, 1, false);
    explore(variant, Placement.ONE_LINE, "anomalies", ANOMALIES, 1, false);
  }

  @ParameterizedTest
  @FieldSource("VARIANTS")
  void aLoserMovesOnToTheNextPath(String variant) {
    Result result =
        Placement.APART.explorer(variant).attempts(3).preemptions(1).explore("rx wx | rx wx");
    assertTrue(result.sometimes("1:abort 101:commit"));
  }

  @ParameterizedTest
  @FieldSource("VARIANTS")
  @EnabledIfSystemProperty(named = "explore", matches = "deep")
  void deepSet(String variant) {
    int bound = Integer.getInteger("explore.preemptions", 1);
    explore(variant, Placement.APART, "anomalies", ANOMALIES, bound + 1, true);
    explore(variant, Placement.APART, "listed triples", Programs.TRIPLES, bound, false);
    for (Placement placement : Placement.values()) {
      explore(variant, placement, "2 of 2", Programs.all(2, 2, 2), bound, false);
      explore(variant, placement, "listed pairs", Programs.PAIRS, bound, true);
      explore(variant, placement, "one alone", Programs.WITH_ONE_ALONE, bound, true);
    }
  }

  private static void explore(
      String variant,
      Placement placement,
      String name,
      List<String> programs,
      int preemptions,
      boolean buffered) {
    if (placement == Placement.ONE_LOCK && !variant.startsWith("hytm")) {
      return; // It has no lock table.
    }
    Explorer explorer = placement.explorer(variant).preemptions(preemptions);
    Result result =
        (buffered ? explorer.totalStoreOrder() : explorer).explore(mixes(variant, programs));
    if (System.getProperty("explore") != null) {
      System.out.printf(
          "%s, %s, %s, %s, %d preemptions: %s%n",
          variant, name, placement, buffered ? "TSO" : "SC", preemptions, result);
    }
  }

  /** Returns the programs with each path for each transaction that does not run alone. */
  private static List<String> mixes(String variant, List<String> programs) {
    List<String> mixes = new ArrayList<>();
    for (String program : programs) {
      addMixes("", List.of(program.split("(?<=[|;] )", -1)), paths(variant), mixes);
    }
    return mixes;
  }

  private static int paths(String variant) {
    return variant.contains("threePath") ? 3 : 2;
  }

  private static void addMixes(String prefix, List<String> rest, int paths, List<String> out) {
    if (rest.isEmpty()) {
      out.add(prefix);
      return;
    }
    String transaction = rest.get(0);
    for (int path = 0; path < (transaction.startsWith("alone") ? 1 : paths); path++) {
      addMixes(
          prefix + "lost=" + path + " " + transaction, rest.subList(1, rest.size()), paths, out);
    }
  }
}
