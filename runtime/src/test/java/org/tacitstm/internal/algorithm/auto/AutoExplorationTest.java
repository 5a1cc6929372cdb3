package org.tacitstm.internal.algorithm.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.verification.driver.SmallAuto;
import org.tacitstm.verification.driver.TransactionDriver;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.StandardExploration;
import org.tacitstm.verification.sandbox.Fault;

/** The modes that use the gate, as whole transactions. The locking phase has a test of its own. */
class AutoExplorationTest extends StandardExploration {
  private static final String ATTEMPT = "transaction.Attempt.";

  @Override
  protected Explorer explorer(int locks) {
    return Explorer.driving(TransactionDriver.factory("auto"));
  }

  @Override
  protected boolean hasLockTable() {
    return false;
  }

  @Override
  protected int preemptions() {
    return 2;
  }

  static List<Arguments> faults() {
    return List.of(
        arguments(Fault.skipThrow(ATTEMPT + "confirmReads"), "rx ry | wx wy"),
        arguments(
            Fault.replaceCall("transaction.Transaction.recover", "isConsistent", 1),
            "rx ry throw | wx wy"),
        arguments(Fault.skipThrow(ATTEMPT + "takeGate"), "rx wx | rx wx"),
        arguments(Fault.skipCall("transaction.AttemptControl.undo", "restoreAll"), "wx throw | rx"),
        arguments(
            Fault.skipThrow("transaction.AttemptControl.continueCertain"),
            "rx effect wy | effect ry wx"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, String program) {
    explorer(4).preemptions(3).planting(fault).catches(program);
  }

  @Test
  void everyModeIsExplored() {
    List<String> waysToTheGate = List.of("tryTakeGate", "acquire", "tryOpen");
    Set<String> taken = new TreeSet<>();
    Explorer.driving(SmallAuto.mixed().driver())
        .run(
            "rx wx | wx",
            script -> {
              script.runOperations(1, 1).finish(2).finish(1);
              script
                  .steps()
                  .forEach(step -> waysToTheGate.stream().filter(step::isIn).forEach(taken::add));
            });
    assertEquals(Set.copyOf(waysToTheGate), taken);
  }
}
