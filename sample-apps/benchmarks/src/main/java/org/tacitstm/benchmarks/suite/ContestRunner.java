package org.tacitstm.benchmarks.suite;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.tacitstm.benchmarks.fork.Fork;
import org.tacitstm.benchmarks.report.Result;
import org.tacitstm.benchmarks.workload.Workload;

/**
 * Measures a contest with a new JVM for each contender. A machine's speed drifts by more than the
 * contenders differ, so they take short turns, and the drift reaches both sides of a ratio alike.
 */
record ContestRunner(String run, Timing timing, ForkOptions options) {
  List<Result> measure(Contest contest) throws IOException, InterruptedException {
    List<Jvm> jvms = new ArrayList<>();
    try {
      for (String contender : contest.contenders()) {
        jvms.add(new Jvm(contest.workload(), contender, options));
      }
      List<Result> results = new ArrayList<>();
      for (int threads : contest.threadCounts()) {
        boolean cold = results.isEmpty() && timing.measuresColdStart(contest.workload());
        results.addAll(measure(contest.workload(), jvms, threads, cold));
      }
      return results;
    } finally {
      for (Jvm jvm : jvms) {
        jvm.close();
      }
    }
  }

  private List<Result> measure(Workload workload, List<Jvm> jvms, int threads, boolean cold)
      throws IOException, InterruptedException {
    List<Readings> readings = jvms.stream().map(Readings::new).toList();
    askAllAtOnce(jvms, Fork.OPEN, threads);
    if (cold) {
      for (Readings each : readings) {
        Compilers.awaitIdle();
        each.runCold(Timing.COLD_MILLIS);
      }
      Compilers.awaitIdle();
    } else {
      warmUp(jvms);
    }
    for (int round = 0; round < timing.rounds(); round++) {
      for (Readings each : readings) {
        each.run(timing.turnMillis());
        if (workload == Workload.CONSUMERS) {
          Compilers.awaitIdle(); // The consumers go on after the turn, until the queue is empty.
        }
      }
    }
    int observed = timing.observedMillis(workload, threads);
    if (observed > 0) {
      for (Readings each : readings) {
        each.observe(observed);
      }
    }
    askAllAtOnce(jvms, Fork.CHECK, 0);
    return readings.stream().map(each -> each.result(run, workload, threads)).toList();
  }

  private void warmUp(List<Jvm> jvms) throws IOException, InterruptedException {
    for (int round = 0; round < Timing.WARM_UP_ROUNDS; round++) {
      for (Jvm jvm : jvms) {
        jvm.ask(Fork.RUN, timing.warmUpMillis() / Timing.WARM_UP_ROUNDS);
      }
      Compilers.awaitIdle();
    }
  }

  private static void askAllAtOnce(List<Jvm> jvms, String command, int amount) throws IOException {
    jvms.forEach(jvm -> jvm.send(command, amount));
    for (Jvm jvm : jvms) {
      jvm.awaitAnswer();
    }
  }
}
