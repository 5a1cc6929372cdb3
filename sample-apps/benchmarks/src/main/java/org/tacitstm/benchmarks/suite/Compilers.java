package org.tacitstm.benchmarks.suite;

import java.time.Duration;

/** The JIT compilers of the measured JVMs, which go on working between their turns. */
final class Compilers {
  /** Keeps a JVM that waits for its turn from taking its queued methods to have gone cold. */
  static final String KEEP_QUEUE = "-XX:TieredCompileTaskTimeout=600000";

  private static final long POLL_MILLIS = 40;
  private static final long IDLE_CPU_MILLIS = POLL_MILLIS / 4;
  private static final int MOST_POLLS = 100;

  private Compilers() {}

  /** Waits until they have finished, or so long that something else must be at work. */
  static void awaitIdle() throws InterruptedException {
    long before = cpuMillis();
    for (int polls = 0; polls < MOST_POLLS; polls++) {
      Thread.sleep(POLL_MILLIS);
      long after = cpuMillis();
      if (after - before <= IDLE_CPU_MILLIS) {
        return;
      }
      before = after;
    }
  }

  private static long cpuMillis() {
    return ProcessHandle.current()
        .children()
        .mapToLong(jvm -> jvm.info().totalCpuDuration().orElse(Duration.ZERO).toMillis())
        .sum();
  }
}
