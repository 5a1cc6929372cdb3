package org.tacitstm.benchmarks.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tacitstm.benchmarks.workload.Workload;
import picocli.CommandLine;

class SelectionTest {
  private static Selection parse(String... arguments) {
    return CommandLine.populateCommand(new Selection(), arguments);
  }

  @Test
  void byDefaultEveryWorkloadMeetsItsRivals() {
    List<Contest> contests = parse().contests(false);

    assertEquals(Workload.ALL, contests.stream().map(Contest::workload).toList());
    assertTrue(
        contests.contains(
            new Contest(
                Workload.ORDER_BOOKS,
                List.of("auto", "synchronized", "shard-locks"),
                List.of(1, 2))));
    assertTrue(parse().includesStartUp());
  }

  @Test
  void filtersTakePrefixesAndDropWhatCannotRun() {
    Selection selection = parse("-w", "Tree-1*, hashmap,lee", "-c", "scala*,rwlock", "-t", "3");

    assertEquals(
        List.of(
            new Contest(Workload.TREE_10, List.of("scalastm", "rwlock"), List.of(3)),
            new Contest(
                Workload.HASHMAP, List.of("scalastm", "scalastm-maps", "rwlock"), List.of(3))),
        selection.contests(false));
    assertFalse(selection.includesStartUp());
  }

  @Test
  void anotherAlgorithmMeetsTheSameRivalsAndWaitingWorkloadsKeepTheirThreads() {
    assertEquals(
        List.of(
            new Contest(
                Workload.BANK,
                List.of("norec", "synchronized", "multiverse", "baseline"),
                List.of(1)),
            new Contest(
                Workload.CROWDED_BANK, List.of("norec", "synchronized", "baseline"), List.of(8))),
        parse("-w", "bank,crowded-bank", "-a", "norec", "-t", "1").contests(true));
  }

  @ParameterizedTest
  @CsvSource({
    "-w,bonk,No workload is named 'bonk'",
    "-c,deuce,No contender is named 'deuce'",
    "-a,clojure,No algorithm is named 'clojure'",
    "-t,0,at least 1"
  })
  void aBadChoiceIsNamed(String option, String value, String complaint) {
    Selection selection = parse(option, value);
    Exception refusal =
        assertThrows(IllegalArgumentException.class, () -> selection.contests(false));
    assertTrue(refusal.getMessage().contains(complaint), refusal::getMessage);
  }
}
