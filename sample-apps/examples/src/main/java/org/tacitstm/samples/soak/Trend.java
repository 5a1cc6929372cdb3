package org.tacitstm.samples.soak;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Readings of memory in use, one after each round. */
final class Trend {
  static final int FEWEST_READINGS = 9;

  private final List<Long> readings = new ArrayList<>();

  void add(long bytes) {
    readings.add(bytes);
  }

  /**
   * Compares the last third of the run with the middle one; the first is warm-up. Each third counts
   * by its lowest reading, which passing garbage does not raise but a leak does.
   */
  long growth() {
    return lowestOfThird(2) - lowestOfThird(1);
  }

  long settled() {
    return lowestOfThird(2);
  }

  private long lowestOfThird(int third) {
    int count = readings.size();
    return Collections.min(readings.subList(count * third / 3, count * (third + 1) / 3));
  }
}
