package org.tacitstm.benchmarks.workload;

/** Draws two numbers below a bound from one random word, with no division. */
final class Dice {
  private Dice() {}

  static int low(long random, int bound) {
    return (int) (((random & 0xFFFF_FFFFL) * bound) >>> 32);
  }

  static int high(long random, int bound) {
    return low(random >>> 32, bound);
  }
}
