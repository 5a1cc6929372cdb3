package org.tacitstm.it;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Matrix.Cell;
import org.tacitstm.it.harness.Scenarios;

/**
 * Runs scenarios and other people's code under forced aborts. Only a sample of guava-testlib's
 * cases runs, unless {@code -Dtacit.guava.stride=1} asks for all. {@code
 * -Dtacit.guava.suites=REGEX} chooses among its suites.
 */
class ChaosIT {
  private static final int GUAVA_STRIDE = Integer.getInteger("tacit.guava.stride", 211);
  private static final String GUAVA_SUITES = System.getProperty("tacit.guava.suites", "");

  /** The largest suite has tens of thousands of cases, and counts as one scenario. */
  private static final Duration LONGEST_SUITE = Duration.ofMinutes(Math.max(5, 30 / GUAVA_STRIDE));

  @TestFactory
  Stream<DynamicNode> underForcedAborts() {
    Scenarios scenarios = new Scenarios();
    for (Cell cell : Matrix.oneCellPerAlgorithm()) {
      scenarios.add(
          cell.jvm("chaos=0.01").quickToStart(),
          List.of("org.tacitstm.it.configured.ChaosScenarios"));
    }
    return scenarios.tests();
  }

  @TestFactory
  Stream<DynamicNode> thirdPartyCode() {
    List<String> classes =
        List.of(
            "org.tacitstm.it.thirdparty.GuavaScenarios",
            "org.tacitstm.it.thirdparty.StructureProperties");
    Scenarios scenarios = new Scenarios();
    for (Cell cell : Matrix.oneCellInDepth()) {
      Jvm jvm = cell.jvm("chaos=0.01").quickToStart().timeout(LONGEST_SUITE.multipliedBy(6));
      scenarios.add(
          jvm.flags(
              "-Dtacit.guava.stride=" + GUAVA_STRIDE,
              "-Dtacit.guava.suites=" + GUAVA_SUITES,
              "-Dtacit.hangSeconds=" + LONGEST_SUITE.toSeconds()),
          classes);
    }
    return scenarios.tests();
  }
}
