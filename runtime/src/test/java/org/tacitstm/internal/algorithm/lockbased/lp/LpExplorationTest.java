package org.tacitstm.internal.algorithm.lockbased.lp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.sync.Slots;
import org.tacitstm.verification.driver.SpeculationDriver;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.StandardExploration;
import org.tacitstm.verification.explorer.Step;
import org.tacitstm.verification.sandbox.Fault;

class LpExplorationTest extends StandardExploration {
  static final String SPECULATION = "algorithm.lockbased.lp.LpSpeculation.";
  private static final String LEASE = "algorithm.lockbased.lp.Lease.";

  static Explorer lp(int locks, int processes) {
    return Explorer.of(() -> new Lp(new Slots(locks), ReadLimit.DEFAULT, processes));
  }

  /** Each thread keeps a process of its own, as in the paper. */
  static Explorer withLeasesHeld(int locks) {
    return Explorer.driving(
        SpeculationDriver.warmedUp(() -> new Lp(new Slots(locks), ReadLimit.DEFAULT, 3)));
  }

  @Override
  protected Explorer explorer(int locks) {
    return withLeasesHeld(locks);
  }

  static List<Arguments> faults() {
    return List.of(
        arguments(Fault.skipThrow(SPECULATION + "claimAndCommit").only(0), 3, "rx wx | rx wx"),
        arguments(Fault.skipCall(SPECULATION + "claimAndCommit", "fullFence"), 3, "rx wx | rx wx"),
        arguments(Fault.skipCall(SPECULATION + "commit", "checkGate"), 3, "rx wx | alone rx wx"),
        arguments(Fault.skipCall(LEASE + "enterCommit", "isRevoked"), 1, "rx wx | rx wx"),
        arguments(Fault.skipCall(LEASE + "enterCommit", "fullFence"), 1, "rx wx | rx wx"),
        arguments(Fault.skipCall(LEASE + "revoke", "isInUse").only(1), 1, "rx wx | rx wx"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, int processes, String program) {
    lp(4, processes).totalStoreOrder().planting(fault).catches(program);
  }

  @Test
  void threadsCanShareOneProcess() {
    Explorer explorer = lp(4, 1).attempts(2).totalStoreOrder().preemptions(2);
    explorer.explore("rx wx | rx wx", "rx wy | ry wx", "wx ; rx wy | wy");
    explorer.preemptions(1).explore("rx wx | rx wx | wx", "wx | wy | alone rx ry");
  }

  @Test
  void aLostLeaseCostsOneAttemptAtMost() {
    Result result = lp(4, 1).attempts(2).preemptions(1).explore("wx | wy | wz");
    assertTrue(result.sometimes("1:abort 101:commit"));
    assertTrue(result.always("98:rx=11 98:ry=21 98:rz=31"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rx wx | ry wy", "rz wx | rz wy"})
  void isProgressive(String withoutConflict) {
    assertTrue(explorer(4).explore(withoutConflict).always("1:commit 2:commit"));
  }

  @Test
  void anAttemptNeitherWaitsNorUpdatesAtomicallyEvenWhenItsLeaseIsTaken() {
    Result result =
        lp(4, 1)
            .attempts(2)
            .run(
                "rx wx wy | ry wy",
                script -> {
                  script.runOperations(1, 1).finish(2).finish(1);
                  List<Step> offending =
                      script.steps().stream()
                          .filter(step -> !step.isIn("begin"))
                          .filter(
                              step -> step.type() == Step.Type.CAS || step.type() == Step.Type.WAIT)
                          .toList();
                  assertEquals(List.of(), offending);
                });
    assertTrue(result.always("1:abort 2:commit 101:commit"));
  }
}
