package org.tacitstm.it.nonblocking;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** What sets DSTM and AVSTM apart, as a program under the agent sees it. */
class NonBlockingIT {
  private static Jvm neverAlone(String arguments) {
    return Jvm.on(Matrix.jdk25().orElse(Jdk.current())).agent(arguments + ",serialAfter=never");
  }

  @TestFactory
  Stream<DynamicNode> withNoTransactionRunningAlone() {
    Scenarios scenarios = new Scenarios();
    for (String dstm : List.of("dstm", "dstm-visible,contention=greedy")) {
      scenarios.add(neverAlone(dstm), StallScenarios.class);
    }
    return scenarios
        .add(neverAlone("avstm"), StallScenarios.class, PermissivenessScenarios.class)
        .add(neverAlone("avstm-ss"), PermissivenessScenarios.class, InconsistentViewScenarios.class)
        .tests();
  }
}
