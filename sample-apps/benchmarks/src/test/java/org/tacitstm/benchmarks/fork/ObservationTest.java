package org.tacitstm.benchmarks.fork;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ObservationTest {
  private static final long MILLISECOND = 1_000_000;

  @Test
  void findsTheSecondInWhichAThreadFellBehind() {
    Observation observation = new Observation(2, 3_000);
    for (int millis = 0; millis < 3_000; millis++) {
      long end = observation.origin + millis * MILLISECOND;
      observation.record(0, end - 1_000, end);
      if (millis < 500 || millis >= 1_500 || millis % 4 == 0) {
        observation.record(1, end - (millis == 1_000 ? 50_000 : 1_000), end);
      }
    }

    Map<String, Double> both = observation.summarize(List.of(0, 1));
    assertEquals(250 / 625.0, both.get(Metrics.LEAST_SHARE));
    assertEquals(1, both.get(Metrics.P999), 0.01);
    assertEquals(50, both.get(Metrics.LONGEST), 0.5);
    assertEquals(1, observation.summarize(List.of(0)).get(Metrics.LONGEST), 0.01);
  }
}
