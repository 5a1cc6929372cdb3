package org.tacitstm.it.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Event;
import jdk.jfr.Name;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;

/** A recording changes the code of event classes and, on JDK 17, of {@code Throwable}. */
class FlightRecorderScenarios {
  @Name("example.Sale")
  static class Sale extends Event {
    int amount;
  }

  @Test
  void anEventIsRecordedAndAnExceptionStaysRevocable(@TempDir Path folder) throws IOException {
    Box box = new Box();
    Path file = folder.resolve("recording.jfr");
    sell(1);
    failWith(box);

    try (Recording recording = new Recording()) {
      recording.enable("jdk.JavaExceptionThrow");
      recording.start();
      long irrevocable = Stm.statistics().irrevocable();
      failWith(box);
      assertEquals(irrevocable, Stm.statistics().irrevocable());
      sell(2);
      recording.stop();
      recording.dump(file);
    }

    assertEquals(
        List.of(2),
        RecordingFile.readAllEvents(file).stream()
            .filter(event -> event.getEventType().getName().equals("example.Sale"))
            .map(event -> event.getInt("amount"))
            .toList());
  }

  @Atomic
  private static void sell(int amount) {
    Sale sale = new Sale();
    sale.amount = amount;
    sale.commit();
  }

  private static void failWith(Box box) {
    rolledBack(() -> box.value++);
    assertEquals(0, box.value);
  }
}
