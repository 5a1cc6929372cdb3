package org.tacitstm.benchmarks.report;

/** A bound that a figure should keep to. */
record Goal(double bound, boolean isFloor) {
  static Goal atLeast(double bound) {
    return new Goal(bound, true);
  }

  static Goal atMost(double bound) {
    return new Goal(bound, false);
  }

  /** Is negative if the figure misses the goal. */
  double margin(Figure figure) {
    return isFloor ? figure.value() - bound : bound - figure.value();
  }

  /** Tells whether the verdict could go the other way within the figure's error. */
  boolean isClose(Figure figure) {
    return Math.abs(margin(figure)) < figure.error();
  }

  @Override
  public String toString() {
    return (isFloor ? "at least " : "at most ") + Figure.rounded(bound, 3);
  }
}
