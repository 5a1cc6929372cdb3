package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.diagnostics.Reports.number;
import static org.tacitstm.it.diagnostics.Reports.text;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** What the warnings and the reports say of changes that rollbacks leave behind. */
class KeptChangesIT {
  @TempDir static Path folder;
  private static List<String> warnings;
  private static JsonObject report;

  @BeforeAll
  static void runWithReport() throws IOException {
    Path file = folder.resolve("report.json");
    warnings = run(file).lines().toList();
    report = Reports.parse(Files.readString(file));
  }

  @ParameterizedTest
  @CsvSource({
    "AtomicLong.incrementAndGet, COUNT.incrementAndGet(), 3, plain field",
    "LocalManualCache.put, CACHE.put(, 1, synchronizes itself",
    "java.util.Random.nextInt, DICE.nextInt(, 1, afterCommit",
    "AtomicLong.addAndGet, COUNT.addAndGet(, 1, plain field"
  })
  void namesTheCallTheLineAndARemedyOnce(String call, String code, int rollbacks, String remedy) {
    JsonObject change = Reports.only(report, "keptChanges", "call", call);
    assertTrue(text(change, "source").endsWith(lineOf(code)), change::toString);
    assertEquals(rollbacks, number(change, "rollbacks"));
    assertTrue(text(change, "advice").contains(remedy), change::toString);

    List<String> naming = warnings.stream().filter(warning -> warning.contains(call)).toList();
    assertEquals(1, naming.size(), warnings::toString);
    assertTrue(
        naming.get(0).contains(lineOf(code)) && naming.get(0).contains(remedy), naming::toString);
  }

  @Test
  void saysNothingOfCommitsUntrackedCodeOrOutput() {
    assertEquals(4, warnings.size(), warnings::toString);
    assertEquals(4, Reports.list(report, "keptChanges").size());
  }

  @Test
  void leadsFromAJdbcCallPastLibrariesAndProxiesToTheUsersLine() {
    JsonObject call = Reports.only(report, "irrevocableCalls", "method", "Leftovers.store");
    assertTrue(text(call, "source").endsWith(lineOf("database.execute(")), call::toString);
    assertTrue(text(call, "advice").contains("org.tacitstm.jdbc.AtomicDataSource"), call::toString);
  }

  @Test
  void thePageListsThemToo() throws IOException {
    Path file = folder.resolve("report.html");
    run(file);
    String page = Files.readString(file);
    String section = page.substring(page.indexOf("<section id=\"kept\">"));
    assertTrue(
        section.contains("AtomicLong.incrementAndGet</code> · left behind by 3 rollbacks"),
        section);
  }

  private static String lineOf(String code) {
    return "(Leftovers.java:" + Sources.lineOf(Leftovers.class, code) + ")";
  }

  private static String run(Path reportFile) {
    return Jvm.on(Jdk.current())
        .agent("report=" + reportFile)
        .quickToStart()
        .flags("-Dlogback.configurationFile=silent-logback.xml")
        .run(Leftovers.class)
        .assertSuccess()
        .stderr();
  }
}
