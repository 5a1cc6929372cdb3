package org.tacitstm.benchmarks.workload;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;

/** Ends a JVM that hangs. JMH only interrupts it, which a livelocked transaction ignores. */
final class Watchdog extends TimerTask {
  private static final long GRACE_MILLIS = 20_000;

  private Watchdog() {}

  static void start(BenchmarkParams run) {
    long planned = millis(run.getWarmup()) + millis(run.getMeasurement());
    new Timer("watchdog", true).schedule(new Watchdog(), 2 * planned + GRACE_MILLIS);
  }

  private static long millis(IterationParams iterations) {
    return iterations.getCount() * iterations.getTime().convertTo(TimeUnit.MILLISECONDS);
  }

  @Override
  public void run() {
    System.err.println("The run has hung. Its threads:");
    for (ThreadInfo thread : ManagementFactory.getThreadMXBean().dumpAllThreads(false, false)) {
      System.err.print(thread);
    }
    System.err.flush();
    Runtime.getRuntime().halt(1);
  }
}
