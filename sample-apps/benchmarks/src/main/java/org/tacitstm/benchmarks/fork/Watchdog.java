package org.tacitstm.benchmarks.fork;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Ends a JVM whose command takes far too long. A livelocked transaction ignores interrupts. */
final class Watchdog {
  private static final long GRACE_MILLIS = 30_000;

  private final CompletableFuture<Boolean> disarmed = new CompletableFuture<>();

  Watchdog(long expectedMillis) {
    CompletableFuture<Boolean> unused =
        disarmed
            .orTimeout(expectedMillis + GRACE_MILLIS, TimeUnit.MILLISECONDS)
            .whenComplete(
                (inTime, failure) -> {
                  if (failure instanceof TimeoutException) {
                    haltWithThreadDump();
                  }
                });
  }

  void disarm() {
    disarmed.complete(true);
  }

  private static void haltWithThreadDump() {
    System.err.println("The run has hung. Its threads:");
    for (ThreadInfo thread : ManagementFactory.getThreadMXBean().dumpAllThreads(false, false)) {
      System.err.print(thread);
    }
    System.err.flush();
    Runtime.getRuntime().halt(1);
  }
}
