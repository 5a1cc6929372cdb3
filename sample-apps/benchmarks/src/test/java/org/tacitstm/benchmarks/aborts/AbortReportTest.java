package org.tacitstm.benchmarks.aborts;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.benchmarks.workload.AbortTrials.Trial;
import org.tacitstm.benchmarks.workload.Group;

class AbortReportTest {
  @Test
  void aCellHasTheMeanSpeedAndTheShareOfAttemptsThatAbort(@TempDir Path folder) throws IOException {
    Map<String, List<Trial>> results = new HashMap<>();
    AbortReport.RIVALS.forEach(name -> results.put(name, trials(100)));
    AbortReport.MANAGERS.forEach(name -> results.put(name, trials(0)));

    new AbortReport(results, List.of(2)).write(folder, "a command");

    String page = Files.readString(folder.resolve("aborts.md"));
    String row = "| skiplist-4-r90 | 2 | 2.00 ± 1.00, 37.50 ± 12.50% |";
    assertTrue(page.contains(row), page);
  }

  private static List<Trial> trials(long aborts) {
    return Group.PAPER.workloads().stream()
        .flatMap(
            each ->
                Stream.of(
                    new Trial(each, 2, 100, 100, aborts), new Trial(each, 2, 100, 300, aborts)))
        .toList();
  }
}
