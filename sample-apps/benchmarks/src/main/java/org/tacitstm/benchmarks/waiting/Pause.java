package org.tacitstm.benchmarks.waiting;

/** Stands in for slow work without using a core. */
final class Pause {
  private Pause() {}

  static void forMillis(int millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException interrupted) {
      throw new IllegalStateException("A benchmark's thread was interrupted", interrupted);
    }
  }
}
