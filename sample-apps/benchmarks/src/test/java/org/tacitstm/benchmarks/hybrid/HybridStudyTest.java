package org.tacitstm.benchmarks.hybrid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.benchmarks.structure.CountingTree;
import picocli.CommandLine;

class HybridStudyTest {
  @TempDir Path folder;

  @Test
  void theManualShowsTheCountsThatTheCommandPrints() throws IOException {
    assertEquals(
        0, new CommandLine(new HybridCommand()).execute("--counts-only", "--out=" + folder));
    List<String> counts = Files.readAllLines(folder.resolve("counts.md"));
    assertTrue(counts.stream().anyMatch(line -> line.startsWith("| hytm | 45 / 4950 / 499500 |")));
    assertEquals(Files.readAllLines(Path.of("../../docs/hybrid/counts.md")), counts);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--threads", "--trials", "--millis", "--range"})
  void zeroIsRefusedByName(String option) {
    StringWriter errors = new StringWriter();
    CommandLine command = new CommandLine(new HybridCommand()).setErr(new PrintWriter(errors));
    assertEquals(2, command.execute(option + "=0", "--out=" + folder));
    assertTrue(errors.toString().lines().findFirst().orElseThrow().contains(option));
  }

  @Test
  void aTrialSurvivesItsRow() {
    Map<String, Long> counts =
        Map.of(Trial.POINT_OPERATIONS, 3L, Trial.RANGE_OPERATIONS, 1L, "FAST", 3L, "SOFTWARE", 1L);
    Trial trial = Trial.of(new Trial("W2", 10, 2, 8, counts).row());
    assertEquals(0.5, trial.operationsPerMicrosecond());
    assertEquals(25, trial.percentOfCommits("SOFTWARE"));
  }

  @Test
  void aFindingComparesTheRightTrials() {
    Findings findings = new Findings();
    findings.add(Variant.TLE, new Trial("W1", 0, 2, 1, Map.of(Trial.POINT_OPERATIONS, 99L)));
    findings.add(Variant.TLE, new Trial("W1", 0, 4, 1, Map.of(Trial.POINT_OPERATIONS, 8L)));
    findings.add(Variant.TLE, new Trial("W2", 0, 4, 1, Map.of(Trial.POINT_OPERATIONS, 2L)));

    Map<String, String> figures = findings.figures();

    assertEquals(
        "0.25", figures.get("On the most threads: the throughput of `tle` in W2 over that in W1"));
    assertEquals("-", figures.get("W1: the throughput of `tle` over that of `hytm2`"));
  }

  @Test
  void aRangeIncludesBothOfItsEnds() {
    CountingTree tree = new CountingTree();
    List.of(5, 2, 8, 1, 3, 7, 9).forEach(tree::add);
    assertEquals(4, tree.incrementRange(2, 7));
    assertEquals(1, tree.incrementRange(9, 9));
    assertEquals(5, tree.sumOfValues());
  }
}
