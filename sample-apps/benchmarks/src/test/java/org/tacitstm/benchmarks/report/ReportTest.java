package org.tacitstm.benchmarks.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.benchmarks.workload.Workload;

class ReportTest {
  @TempDir Path folder;

  private final Results results = new Results();

  @Test
  void judgesEachTargetByItsMeanOrItsWorstCase() throws IOException {
    add("lee", "auto", 2, 2, 2);
    add("lee", "synchronized", 8, 8, 8);
    add("text", "auto", 4, 4, 4);
    add("text", "synchronized", 1, 1, 1);
    add("bank", "auto", 30, 30, 30);
    add("bank", "scalastm", 10, 10, 10);
    add("bank", "multiverse", 20, 20, 20);
    results.add(Result.failed("a", new Cell("bank", "clojure", 1)));

    String page = Files.readString(new Report(results).write(folder));

    for (String expected :
        List.of(
            "their mean | at least 0.6 | 1 ± 0 | 0.25 ± 0 (lee) | met; only 2 of 17 cases measured |",
            "1 thread | at least 0.33 | 1 ± 0 | 0.25 ± 0 (lee) | **missed** in 1 of 2;",
            "peer STM, 1 thread | at least 2 |  | 1.5 ± 0 (bank) | **missed**;",
            "2 threads against 1 | at least 1.4 |  |  | not measured |",
            "left out of every ratio: bank, clojure, 1 thread")) {
      assertTrue(page.contains(expected), () -> expected + " is not in\n" + page);
    }
    assertNotNull(ImageIO.read(folder.resolve("headline.png").toFile()));
  }

  @Test
  void driftThatReachesBothSidesLeavesNoErrorInTheirRatio() {
    add("lee", "auto", 1, 2, 3);
    add("lee", "synchronized", 2, 4, 6);

    assertEquals("0.5 ± 0", ratioOnLee());
  }

  @Test
  void withThreeForksTheErrorIsThatBetweenThem() {
    for (int rate = 1; rate <= 3; rate++) {
      add("lee", "auto", rate, rate, rate);
      add("lee", "synchronized", 1, 1, 1);
    }

    // Student's t for two degrees of freedom is 4.30, and the standard error is 0.577.
    assertEquals("2 ± 2.5", ratioOnLee());
  }

  @Test
  void replacesOnlyTheReadmesTableOfSpeed() throws IOException {
    add("lee", "auto", 1, 1, 1);
    add("lee", "synchronized", 3, 3, 3);
    Path readme = folder.resolve("README.md");
    Files.writeString(readme, "| a |\n\n## Speed\n\nText.\n\n| old |\n|---|\n\n| b |\n");

    new Headline(results).replaceTableIn(readme);

    String text = Files.readString(readme);
    assertTrue(text.startsWith("| a |\n\n## Speed\n\nText.\n\n| Workload |"), text);
    assertTrue(text.endsWith("like Lee-TM | 0.33 |  |  |  |  |\n\n| b |\n"), text);
    Files.writeString(readme, "## Speed\n\n## Other\n\n| b |\n");
    assertThrows(IOException.class, () -> new Headline(results).replaceTableIn(readme));
  }

  @Test
  void aLaterRunReplacesWholeWorkloadsAndResultsSurviveBeingStored() throws IOException {
    add("lee", "synchronized", 1, 1, 1);
    Result kept = Result.failed("a", new Cell("bank", "auto", 1));
    Result later =
        new Result("b", new Cell("lee", "auto", 2), List.of(1.5, 2e7), Map.of("p50", 0.004));
    results.add(kept);
    results.add(later);

    new ResultFiles(folder).save(results);

    assertEquals(List.of(kept, later), new ResultFiles(folder).load().all());
  }

  @Test
  void aMalformedFileIsNamed() throws IOException {
    Files.writeString(folder.resolve("results.csv"), "run,workload\na,bank\n");

    IOException refusal = assertThrows(IOException.class, new ResultFiles(folder)::load);
    assertTrue(refusal.getMessage().contains("results.csv is malformed"), refusal::getMessage);
  }

  private void add(String workload, String contender, double... rates) {
    results.add(
        new Result(
            "a",
            new Cell(workload, contender, 1),
            Arrays.stream(rates).boxed().toList(),
            Map.of()));
  }

  private String ratioOnLee() {
    return results.ratio(Workload.LEE, "auto", List.of("synchronized"), 1).orElseThrow().toString();
  }
}
