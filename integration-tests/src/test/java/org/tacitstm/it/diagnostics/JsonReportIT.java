package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.diagnostics.Reports.number;
import static org.tacitstm.it.diagnostics.Reports.text;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tacitstm.Stm;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** What the report says of {@link Shop} under the default algorithm. */
class JsonReportIT {
  private static final String SHOP = Shop.class.getName();

  private static JsonObject report;

  @BeforeAll
  static void runShop(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("a report.JSON");
    Jvm.on(Jdk.current()).agent("report=" + file).run(Shop.class).assertQuietSuccess();
    report = Reports.parse(Files.readString(file));
  }

  @Test
  void countsTheOutcomesOfTheOutermostMethod() {
    JsonObject sell = method("sell");
    assertEquals(Shop.SALES, number(sell, "commits"));
    assertEquals(1, number(sell, "rollbacks"));
    assertEquals(Reports.parse("{\"PREEMPTED\": 1}"), sell.get("aborts"));
    assertTrue(number(sell, "abortedNanos") > 0, sell::toString);
    assertEquals(0, number(method("count"), "abortedNanos"));
    assertTrue(
        Reports.list(report, "methods").stream().noneMatch(m -> text(m, "name").endsWith("book")));
  }

  @Test
  void measuresSetsInDistinctSharedLocations() {
    assertEquals(Reports.parse("{\"mean\": 20, \"max\": 30}"), method("count").get("readSet"));
    assertEquals(Reports.parse("{\"mean\": 0, \"max\": 0}"), method("count").get("writeSet"));
    assertEquals(Reports.parse("{\"mean\": 2, \"max\": 2}"), method("sell").get("writeSet"));
  }

  @Test
  void keepsSleepInRetryApartFromLostTime() {
    JsonObject waiter = method("awaitDelivery");
    assertTrue(number(waiter, "sleepingNanos") >= Shop.PATIENCE.toNanos(), waiter::toString);
    assertEquals(Set.of("RETRY"), waiter.getAsJsonObject("aborts").keySet());
    assertEquals(0, number(method("sell"), "sleepingNanos"));
  }

  @Test
  void blamesNoFieldForLosingToAnUnrelatedWriter() {
    assertEquals(1, number(method("appraise"), "unattributedAborts"));
    JsonObject stock = Reports.only(report, "conflicts", "field", SHOP + ".stock");
    assertEquals(Set.of(SHOP + ".sell"), stock.getAsJsonObject("methods").keySet());
    assertEquals(0, number(stock, "inferred"));
  }

  @Test
  void infersTheFieldThatWasWrittenJustBeforeItWasRead() {
    JsonObject open = Reports.only(report, "conflicts", "field", SHOP + ".open");
    assertEquals(Set.of(SHOP + ".lookLate"), open.getAsJsonObject("methods").keySet());
    assertEquals(1, number(open, "inferred"));
  }

  @ParameterizedTest
  @CsvSource({
    "visit, 2, AtomicLong.incrementAndGet, visits.incrementAndGet, plain field",
    "raffle, 1, AtomicLong.compareAndSet, random.nextInt, ThreadLocalRandom",
    "tag, 1, synchronized in org.apache.commons, tags.add, A library",
    "close, 1, (irrevocable = true) on, -= audit, The code asks",
    "lambda, 1, PrintStream.println, closing, Stm.afterCommit",
  })
  void leadsFromEachForcingCallToTheUsersLine(
      String method, int count, String call, String code, String advice) {
    JsonObject forcing = Reports.only(report, "irrevocableCalls", "method", SHOP + "." + method);
    String line = "(Shop.java:" + Sources.lineOf(Shop.class, code) + ")";
    assertEquals(count, number(forcing, "count"));
    assertTrue(text(forcing, "call").contains(call), forcing::toString);
    assertTrue(text(forcing, "source").startsWith(SHOP + "."), forcing::toString);
    assertTrue(text(forcing, "source").endsWith(line), forcing::toString);
    assertTrue(text(forcing, "advice").contains(advice), forcing::toString);
  }

  @Test
  void listsAMethodThatIsDeclaredIrrevocable() {
    JsonObject forcing = Reports.only(report, "irrevocableCalls", "method", SHOP + ".audit");
    assertEquals("@Atomic(irrevocable = true)", text(forcing, "call"));
    assertEquals(1, number(method("audit"), "irrevocable"));
  }

  /** Tools read stored reports by the manual, so a change of format has to show there. */
  @Test
  void hasTheFormatOfTheManualsExample(@TempDir Path folder) throws IOException {
    String manual = Files.readString(Path.of("../docs/diagnostics.md"));
    JsonObject example = Reports.parse(manual.split("```json", -1)[1].split("```", -1)[0]);
    assertEquals(1, number(report, "formatVersion"));
    assertEquals(example.get("formatVersion"), report.get("formatVersion"));
    Path other = folder.resolve("kept.json");
    Jvm.on(Jdk.current()).agent("log=off,report=" + other).run(Keeper.class).assertQuietSuccess();
    Set<String> written = shape("", report);
    written.addAll(shape("", Reports.parse(Files.readString(other))));
    assertEquals(shape("", example), written);
  }

  /** Fills the one list that {@link Shop} leaves empty. */
  static final class Keeper {
    public static void main(String[] arguments) {
      AtomicInteger counter = new AtomicInteger();
      Stm.atomic(
          () -> {
            counter.incrementAndGet();
            Stm.setRollbackOnly();
          });
    }
  }

  private static JsonObject method(String name) {
    return Reports.only(report, "methods", "name", SHOP + "." + name);
  }

  /** Returns the paths of all values, with their types. Counts by name count as one value. */
  private static Set<String> shape(String path, JsonElement value) {
    Set<String> paths = new TreeSet<>();
    if (value.isJsonArray()) {
      value.getAsJsonArray().forEach(item -> paths.addAll(shape(path + "[]", item)));
    } else if (value.isJsonObject()) {
      boolean byName = path.endsWith(".aborts") || path.endsWith(".methods");
      value
          .getAsJsonObject()
          .asMap()
          .forEach((key, member) -> paths.addAll(shape(path + "." + (byName ? "*" : key), member)));
    } else {
      paths.add(path + (value.getAsJsonPrimitive().isNumber() ? ": number" : ": string"));
    }
    return paths;
  }
}
