package org.tacitstm.it.lifecycle;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.auto.AutoIT;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Matrix.Cell;
import org.tacitstm.it.harness.Scenarios;

/** These mechanisms are the same for all algorithms, so by default few are tried. */
class LifecycleIT {
  private static final Class<?>[] SCENARIOS = {
    InitializerScenarios.class, VolatileScenarios.class, EndingScenarios.class
  };

  @TestFactory
  Stream<DynamicNode> scenarios() {
    Scenarios scenarios = new Scenarios();
    for (Cell cell : Matrix.oneCellInDepth()) {
      Jvm jvm = cell.jvm().quickToStart();
      if (cell.algorithm().equals("auto")) {
        scenarios.add(jvm.flags("-Dslow=true"), SCENARIOS);
        Jvm latest = Jvm.on(Matrix.jdk25().orElse(cell.jdk())).agent().quickToStart();
        scenarios.add(latest.flags(AutoIT.ALWAYS_LOCKING), SCENARIOS);
      } else {
        scenarios.add(jvm, SCENARIOS);
      }
    }
    return scenarios.tests();
  }

  @TestFactory
  Stream<DynamicNode> checkingForRaces() {
    Scenarios scenarios = new Scenarios();
    for (Cell cell : Matrix.oneCellInDepth()) {
      scenarios.add(
          cell.jvm("check=races").quickToStart(), RaceScenarios.class, LibraryRaceScenarios.class);
    }
    return scenarios.tests();
  }
}
