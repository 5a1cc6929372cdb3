package org.tacitstm.benchmarks.suite;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.openjdk.jmh.infra.IterationParams;

/** Ends a JVM that hangs. JMH only interrupts it, which a livelocked transaction ignores. */
final class Watchdog {
  private static final long GRACE_MILLIS = 20_000;

  private CompletableFuture<Boolean> disarmed = new CompletableFuture<>();

  void arm(IterationParams iteration) {
    long allowed = 2 * iteration.getTime().convertTo(TimeUnit.MILLISECONDS) + GRACE_MILLIS;
    disarmed = new CompletableFuture<>();
    CompletableFuture<Boolean> unused =
        disarmed
            .orTimeout(allowed, TimeUnit.MILLISECONDS)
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
