package org.tacitstm.internal.algorithm.lockbased.tl2;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.verification.driver.TransactionDriver;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.explorer.StandardExploration;
import org.tacitstm.verification.sandbox.Fault;

class Tl2ExplorationTest extends StandardExploration {
  private static final String SPECULATION = "algorithm.lockbased.tl2.Tl2Speculation.";
  private static final String QUIET_READ = SPECULATION + "confirmQuietRead";

  @Override
  protected Explorer explorer(int locks) {
    return Explorer.of("tl2,locks=" + locks);
  }

  static List<Arguments> faults() {
    return List.of(
        arguments(Fault.skipCall(SPECULATION + "commit", "validate"), "rx wy | ry wx"),
        arguments(Fault.skipThrow(SPECULATION + "confirmRead").only(1), "rx ry | wx wy"),
        arguments(Fault.skipThrow(SPECULATION + "confirmRead").only(0), "rx ry | alone wx wy"),
        arguments(Fault.skipThrow(SPECULATION + "commit").only(0), "rx wx | alone rx wx"),
        arguments(
            Fault.skipCall("algorithm.lockbased.tl2.Tl2.awaitCommits", "awaitOccupants"),
            "wx wy | alone rx ry"),
        arguments(Fault.replaceCall(QUIET_READ, "getVolatile", 0), "rx ry | wx wy"),
        arguments(Fault.replaceCall(QUIET_READ, "isUnchanged", 1), "rx ry | alone wx wy"),
        arguments(Fault.skipCall(QUIET_READ, "logRead"), "rx wy | ry wx"),
        arguments(
            Fault.replaceCall(SPECULATION + "begin", "tryAwaitCommits", 1), "rz ; rx ry | wx wy"));
  }

  static List<Arguments> faultsOfReadOnlyMode() {
    String staysQuiet = "transaction.Attempt.staysQuiet";
    return List.of(
        arguments(Fault.replaceCall(staysQuiet, "getVolatile", 0), "rx ry | wx wy"),
        arguments(Fault.replaceCall(staysQuiet, "isUnchanged", 1), "rx ry | alone wx wy"),
        arguments(Fault.skipThrow(SPECULATION + "validate").only(0), "rx wx | rx wx"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faultsOfReadOnlyMode")
  void catchesPlantedFaultOfReadOnlyMode(Fault fault, String program) {
    wholeTransactions().planting(fault).catches(program);
  }

  @Test
  void aMethodThatHasOnlyReadMayMeetWritersAndWriteAfterAll() {
    wholeTransactions()
        .explore(
            "rx ry | wx wy",
            "rx ry | alone wx wy",
            "rz ; rx ry | wx wy",
            "rx wx rx | rx wx",
            "rx ux rx ry | wx wy");
  }

  @Test
  void aReaderSamplesTheLocksOnlyUntilItKnowsThatCommitsHaveEnded() {
    assertEquals(0, sampledReads("wx ; rx ry | rz", 1));
    assertEquals(2, sampledReads("wx | rx ry ; rx ry", 2));
  }

  private long sampledReads(String program, int thread) {
    Script script = explorer(4).start(program).finish(1).finish(2);
    // Each loads the gate and the second sample.
    return script.steps().stream()
            .filter(s -> s.thread() == thread && s.isIn("confirmRead"))
            .count()
        / 2;
  }

  /** Each method is tried with and without a history of only reading. */
  private static Explorer wholeTransactions() {
    return Explorer.driving(TransactionDriver.factory("tl2,locks=4,serialAfter=1"))
        .totalStoreOrder()
        .preemptions(2);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, String program) {
    explorer(4).planting(fault).catches(program);
  }

  @Test
  void aReadThatOverlapsAnOlderCommitAborts() {
    Result result =
        explorer(4)
            .run(
                "rx ry | wx wy",
                script ->
                    script
                        .runUntil(2, step -> step.stores("x"))
                        .runThrough(1, step -> step.loads("x"))
                        .finish(2));
    assertTrue(result.always("1:abort 2:commit"));
  }
}
