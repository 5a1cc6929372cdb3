package org.tacitstm.samples.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TrendTest {
  private static long growthOf(long... readings) {
    Trend trend = new Trend();
    LongStream.of(readings).forEach(trend::add);
    return trend.growth();
  }

  @Test
  void aSteadyLeakIsGrowth() {
    assertEquals(30, growthOf(10, 20, 30, 40, 50, 60, 70, 80, 90));
  }

  @Test
  void warmUpAndSpikesAreNot() {
    assertEquals(0, growthOf(10, 30, 50, 50, 70, 50, 90, 50, 99));
  }
}
