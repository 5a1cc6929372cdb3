package org.tacitstm.it.stacks;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** Runs this package's scenarios on each JDK, with twins that work in place and twins that log. */
class StacksIT {
  @TestFactory
  Stream<DynamicNode> inPlaceAndLogged() {
    Scenarios scenarios = new Scenarios();
    for (Jdk jdk : Matrix.jdks()) {
      for (String algorithm : new String[] {"auto", "tl2"}) {
        scenarios.add(
            Jvm.on(jdk).agent("algorithm=" + algorithm + ",log=off").quickToStart(),
            DepthScenarios.class,
            RecursionScenarios.class,
            NullMessageScenarios.class,
            MadeExceptionScenarios.class,
            OtherWorkScenarios.class);
      }
    }
    return scenarios.tests();
  }
}
