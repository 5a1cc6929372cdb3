package org.tacitstm.benchmarks.structure;

/** Fails a run whose data has gone wrong. */
public final class Invariant {
  private Invariant() {}

  public static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalStateException("Invariant broken: " + rule);
    }
  }

  public static void requireEqual(long expected, long actual, String what) {
    if (actual != expected) {
      require(false, what + " is " + actual + ", not " + expected);
    }
  }
}
