package org.tacitstm.benchmarks.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir Path folder;

  @Test
  void judgesEachTargetAgainstTheFastestRival() throws IOException {
    store(
        result("a", "bank", "auto", 1, 30, 0),
        result("a", "bank", "scalastm", 1, 10, 0),
        result("a", "bank", "multiverse", 1, 20, 0),
        result("a", "bank", "synchronized", 1, 50, 10),
        Result.failed("a", new Cell("bank", "clojure", 1)),
        result("a", "startup", "auto", 1, 400, 0),
        result("a", "startup", "idle-agent", 1, 200, 0));

    assertReports(
        "| bank | 1 | auto | multiverse | 1.5 ± 0.0 | at least 2.0x | **missed** |",
        "| bank | 1 | auto | scalastm | 3.0 ± 0.0 | at least 2.0x | met |",
        "| bank | 1 | auto | synchronized | 0.6 ± 0.12 | at least 0.5x | met, within error |",
        "| startup | 1 | auto | idle-agent | 2.0 ± 0.0 | at most 1.5x | **missed** |",
        "| Disjoint writers scale | not measured |",
        "| clojure | **failed** |");
    assertNotNull(ImageIO.read(folder.resolve("headline.png").toFile()));
  }

  @Test
  void aLaterRunReplacesOnlyItsOwnCellsAndTheRatioSaysSo() throws IOException {
    store(result("a", "disjoint", "auto", 1, 1, 0), result("a", "disjoint", "auto", 2, 1, 0));
    store(result("b", "disjoint", "auto", 2, 2, 0));

    assertReports(
        "| disjoint | 2 | auto | itself on 1 thread | 2.0 ± 0.0 | at least 1.6x"
            + " | met, across runs |");
  }

  @Test
  void resultsSurviveBeingStored() throws IOException {
    Cell cell = new Cell("long-reader", "tl2", 2);
    Result result =
        new Result("a", cell, new Figure(1, 2), 3.5, new Figure(0.0004, 5), new Figure(6, 7));
    store(result);

    assertEquals(List.of(result), Results.in(folder).all());
  }

  @Test
  void aMalformedFileIsNamed() throws IOException {
    Files.writeString(folder.resolve("results.csv"), "run,workload\na,bank\n");

    IOException refusal = assertThrows(IOException.class, () -> Results.in(folder));
    assertTrue(refusal.getMessage().contains("results.csv is malformed"), refusal::getMessage);
  }

  private static Result result(
      String run, String workload, String contender, int threads, double value, double error) {
    return Result.of(run, new Cell(workload, contender, threads), new Figure(value, error), 0);
  }

  private void store(Result... results) throws IOException {
    Results stored = Results.in(folder);
    List.of(results).forEach(stored::add);
    stored.save();
  }

  private void assertReports(String... lines) throws IOException {
    new Report(Results.in(folder)).write();
    List<String> page = Files.readAllLines(folder.resolve("results.md"));
    for (String line : lines) {
      assertTrue(page.contains(line), () -> line + " is not in\n" + String.join("\n", page));
    }
  }
}
