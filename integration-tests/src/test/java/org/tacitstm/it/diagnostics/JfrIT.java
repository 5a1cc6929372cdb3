package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import jdk.jfr.consumer.RecordingStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;

/** Flight recordings have Tacit's events, with no argument to the agent. */
class JfrIT {
  private static final String SHOP = Shop.class.getName();
  private static final int FLOOD = 200_000;

  @TempDir Path folder;

  @Test
  void aDefaultRecordingHasAbortsAndIrrevocableCalls() throws IOException {
    Path file = folder.resolve("default.jfr");
    Jvm.on(Jdk.current())
        .agent()
        .flags("-XX:StartFlightRecording:filename=" + file, "-XX:TieredStopAtLevel=1")
        .run(Shop.class)
        .assertQuietSuccess();

    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    RecordedEvent abort = only(events, "Abort", "method", SHOP + ".sell");
    assertEquals("PREEMPTED", abort.getString("cause"));
    assertEquals(SHOP + ".stock", abort.getString("fields"));
    assertTrue(abort.getDuration("timeLost").toNanos() > 0);
    assertEquals(
        SHOP + ".draw(Shop.java:" + Sources.lineOf(Shop.class, "random.nextInt") + ")",
        only(events, "Irrevocable", "method", SHOP + ".raffle").getString("source"));
    assertEquals(0, ofType(events, "AtomicMethod").count());
  }

  @ParameterizedTest
  @MethodSource("org.tacitstm.it.harness.Matrix#jdks")
  void aLaterRecordingCanAskForTheTotalsOfEachMethod(Jdk jdk) throws IOException {
    Path file = folder.resolve("later.jfr");
    Jvm.on(jdk).agent().run(RecordsLater.class, file.toString()).assertQuietSuccess();

    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    RecordedEvent sell = only(events, "AtomicMethod", "method", SHOP + ".sell");
    assertEquals(Shop.SALES, sell.getLong("commits"));
    assertEquals("{PREEMPTED=1}", sell.getString("abortsByCause"));
    assertEquals(2, sell.getLong("maxWrites"));
    assertEquals(1, only(events, "ConflictingField", "field", SHOP + ".stock").getLong("aborts"));
    assertEquals(2, only(events, "IrrevocableCall", "method", SHOP + ".visit").getLong("count"));
  }

  @Test
  void aStreamHasExactTotalsAndASampleOfAFlood() {
    Exit exit =
        Jvm.on(Matrix.jdk25().orElse(Jdk.current()))
            .agent()
            .timeout(Duration.ofMinutes(1))
            .run(Streams.class)
            .assertQuietSuccess();
    int sampled = Integer.parseInt(exit.lines().get(0));
    assertTrue(sampled > 0 && sampled < FLOOD / 2, exit::toString);
  }

  static final class RecordsLater {
    public static void main(String[] arguments) throws IOException {
      Shop shop = new Shop();
      shop.sell(1);
      try (Recording first = new Recording()) {
        first.enable("org.tacitstm.AtomicMethod");
        first.start();
        shop.trade();
      }
      shop.sell(1); // Between recordings, and so not traced.
      try (Recording second = new Recording()) {
        second.enable("org.tacitstm.AtomicMethod");
        second.start();
        second.stop();
        second.dump(Path.of(arguments[0]));
      }
    }
  }

  /** Prints how many single events have arrived by the time that the totals show all. */
  static final class Streams {
    private static int sampled;

    public static void main(String[] arguments) {
      CompletableFuture<Integer> done = new CompletableFuture<>();
      try (RecordingStream stream = new RecordingStream()) {
        stream.onEvent("org.tacitstm.Irrevocable", event -> sampled++);
        stream.onEvent(
            "org.tacitstm.Statistics",
            event -> {
              if (event.getLong("irrevocable") == FLOOD) {
                done.complete(sampled);
              }
            });
        stream.startAsync();
        Shop shop = new Shop();
        for (int visit = 0; visit < FLOOD; visit++) {
          shop.visit();
        }
        System.out.println(done.join());
      }
    }
  }

  private static RecordedEvent only(
      List<RecordedEvent> events, String type, String field, String value) {
    List<RecordedEvent> found =
        ofType(events, type).filter(event -> event.getString(field).equals(value)).toList();
    assertEquals(1, found.size(), () -> value + " in " + ofType(events, type).toList());
    return found.get(0);
  }

  private static Stream<RecordedEvent> ofType(List<RecordedEvent> events, String type) {
    return events.stream().filter(e -> e.getEventType().getName().equals("org.tacitstm." + type));
  }
}
