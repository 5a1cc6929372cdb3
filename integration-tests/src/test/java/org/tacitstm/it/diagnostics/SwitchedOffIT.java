package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** Diagnostics that nobody asked for are not loaded, and their modules are not needed. */
class SwitchedOffIT {
  private static final Jvm JVM = Jvm.on(Jdk.current()).flags("-XX:TieredStopAtLevel=1");
  private static final Jvm SMALLEST = JVM.flags("--limit-modules", "java.base,java.instrument");

  @Test
  void loadsOnlyTheWatchForRecordings() {
    Exit exit = JVM.agent().flags("-Xlog:class+load::none").run(Shop.class).assertQuietSuccess();
    List<String> loaded =
        exit.lines().stream()
            .map(line -> line.split(" ", -1)[0])
            .filter(name -> name.matches(".*(internal\\.diagnostics|jdk\\.jfr|\\.management)\\..*"))
            .toList();
    assertEquals(List.of("org.tacitstm.agent.internal.diagnostics.jfr.RecorderWatch"), loaded);
  }

  @Test
  void reportsWithoutJfrOrManagement(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("report.html");
    SMALLEST.agent("report=" + file).run(Conflicts.class).assertQuietSuccess();
    assertTrue(Files.readString(file).contains("Conflicts.serial"));
  }

  @Test
  void refusesJmxWithoutItsModule() {
    Exit exit = SMALLEST.agent("jmx=on").run(Conflicts.class);
    assertNotEquals(0, exit.status());
    assertEquals(1, exit.stderr().lines().count(), exit::toString);
    assertTrue(exit.stderr().contains("jmx needs the module java.management"), exit::toString);
  }
}
