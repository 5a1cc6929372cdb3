package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** Where a report can be written, and what becomes of the file that was there. */
class ReportFileIT {
  private static final String EARLIER = "an earlier report";

  @TempDir Path folder;

  static final class Program {
    static int runs;

    @Atomic
    static void run() {
      runs++;
    }

    public static void main(String[] arguments) throws IOException {
      run();
      switch (arguments[0]) {
        case "crash" -> Runtime.getRuntime().halt(3);
        case "delete" -> Files.delete(Path.of(arguments[1]));
        default -> throw new IllegalStateException("the program fails");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "absent/report.html, there is no folder",
    "folder.html, it is a folder",
    "report.txt, a path ending in .html or .json",
  })
  void refusesABadPathBeforeMain(String path, String reason) throws IOException {
    Files.createDirectory(folder.resolve("folder.html"));
    assertRefused(folder.resolve(path), reason);
    assertEquals(List.of("folder.html"), files());
  }

  // Unlike a lack of permission, this also stops a build that runs as root.
  @Test
  void refusesAFileThatCannotBeCreated() {
    assertRefused(folder.resolve("long".repeat(100) + ".html"), "cannot write report=");
  }

  @Test
  void keepsTheEarlierReportThroughACrash() throws IOException {
    Path file = Files.writeString(folder.resolve("report.html"), EARLIER);
    assertEquals(3, reportingTo(file).run(Program.class, "crash").status());
    assertEquals(EARLIER, Files.readString(file));
    assertEquals(List.of("report.html"), files());
  }

  @Test
  void keepsTheEarlierReportIfTheProgramNeverStarts() throws IOException {
    Path file = Files.writeString(folder.resolve("report.html"), EARLIER);
    Exit exit = reportingTo(file).run("NoSuchMain");
    assertEquals(EARLIER, Files.readString(file));
    assertTrue(exit.stderr().contains("no transaction ran"), exit::toString);
  }

  @Test
  void replacesTheEarlierReportAfterAnUncaughtException() throws IOException {
    Path file = Files.writeString(folder.resolve("report.json"), EARLIER);
    assertEquals(1, reportingTo(file).run(Program.class, "throw").status());
    Reports.only(Reports.parse(Files.readString(file)), "methods", "name", "Program.run");
    assertEquals(List.of("report.json"), files());
  }

  @Test
  void warnsIfTheFolderIsGoneByTheEnd() throws IOException {
    Path gone = Files.createDirectory(folder.resolve("gone"));
    Exit exit =
        reportingTo(gone.resolve("%p.json"))
            .run(Program.class, "delete", gone.toString())
            .assertSuccess();
    assertTrue(
        exit.stderr().matches("Tacit warning: cannot write the report .*gone.\\d+\\.json: .*\\R"),
        exit::toString);
  }

  private void assertRefused(Path file, String reason) {
    Exit exit = reportingTo(file).run(Program.class, "throw");
    assertNotEquals(0, exit.status());
    assertEquals(1, exit.stderr().lines().count(), exit::toString);
    assertTrue(exit.stderr().contains(file.toString()), exit::toString);
    assertTrue(exit.stderr().contains(reason), exit::toString);
  }

  private static Jvm reportingTo(Path file) {
    return Jvm.on(Jdk.current()).agent("report=" + file).flags("-XX:TieredStopAtLevel=1");
  }

  private List<String> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
