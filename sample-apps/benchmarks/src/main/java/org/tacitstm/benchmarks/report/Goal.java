package org.tacitstm.benchmarks.report;

import java.util.function.Predicate;

/** What a ratio should be. */
record Goal(String wording, double bound, Predicate<Figure> isMetBy) {
  static final Goal AHEAD = new Goal("ahead", 1, ratio -> ratio.value() > 1);
  static final Goal BEHIND = new Goal("behind", 1, ratio -> ratio.value() < 1);
  static final Goal LEVEL =
      new Goal("the same within error", Double.NaN, r -> Math.abs(r.value() - 1) <= r.error());

  static Goal atLeast(double bound) {
    return new Goal("at least " + bound + "x", bound, ratio -> ratio.value() >= bound);
  }

  static Goal atMost(double bound) {
    return new Goal("at most " + bound + "x", bound, ratio -> ratio.value() <= bound);
  }

  /** Tells whether the verdict could go the other way within the ratio's error. */
  boolean isClose(Figure ratio) {
    return Math.abs(ratio.value() - bound) < ratio.error();
  }
}
