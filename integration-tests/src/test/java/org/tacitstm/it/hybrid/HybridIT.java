package org.tacitstm.it.hybrid;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** The hybrid algorithms under the agent, with programs that land on each of their paths. */
class HybridIT {
  private static final List<String> VARIANTS =
      List.of(
          "hytm",
          "hytm,htm.direct=true",
          "hytm2,htm=power8,htm.threePath=true",
          "tle",
          "hynorec,htm.direct=true");

  @TestFactory
  Stream<DynamicNode> eachPath() {
    Jdk jdk = Matrix.jdk25().orElse(Jdk.current());
    Scenarios scenarios = new Scenarios();
    for (String variant : VARIANTS) {
      Jvm jvm = Jvm.on(jdk).agent(variant).flags("-DthreePath=" + variant.contains("threePath"));
      scenarios.add(jvm, PathScenarios.class);
    }
    return scenarios.tests();
  }
}
