package org.tacitstm.it.weaving;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** Runs the scenarios about loading and linking, which no algorithm has a part in. */
class WeavingIT {
  @TestFactory
  Stream<DynamicNode> loadingAndLinking() {
    Scenarios scenarios = new Scenarios();
    for (Jdk jdk : Matrix.jdks()) {
      scenarios.add(
          Jvm.on(jdk).quickToStart().agent(), FirstUseScenarios.class, ClassLevelScenarios.class);
    }
    return scenarios.tests();
  }
}
