package org.tacitstm.it.samples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.samples.Packaged.assertPrints;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** Shows that the suite runs from end to end. Its figures here mean nothing. */
class BenchmarksIT {
  @TempDir Path folder;

  private Exit run(String... filters) {
    Stream<String> common =
        Stream.of(
            "run",
            "--quick",
            "--warm-up=12",
            "--measure=24",
            "--out=" + folder,
            "--agent-jar=" + Jvm.agentJar());
    return Packaged.run(
        Jvm.on(Jdk.current()).flags("-XX:TieredStopAtLevel=1"),
        "benchmarks",
        Stream.concat(common, Stream.of(filters)).toArray(String[]::new));
  }

  @Test
  void measuresChecksAndReports() throws IOException {
    Exit exit =
        run("-w=hashmap,reader-irrevocable", "-c=auto,synchronized,shard-locks", "-t=2")
            .assertQuietSuccess();

    assertPrints(exit, "2 workloads: about", "irrevocable=");
    Packaged.run(
            Jvm.on(Jdk.current()).flags("-XX:TieredStopAtLevel=1"),
            "benchmarks",
            "report",
            "--out=" + folder)
        .assertQuietSuccess();
    String report = Files.readString(folder.resolve("results.md"));
    assertTrue(report.contains("| hashmap | 2 | synchronized |"), report);
    assertTrue(report.contains("| reader-irrevocable | 2 | shard-locks |"), report);
  }

  @Test
  void aForkThatFailsIsReportedAndFailsTheRun() {
    Exit exit = run("-w=bank", "-c=tl2", "-t=1", "--agent-arguments=locks=3");

    assertEquals(1, exit.status(), exit::toString);
    assertPrints(exit, "FAILED", "left out of every ratio: bank, tl2, 1 thread");
  }
}
