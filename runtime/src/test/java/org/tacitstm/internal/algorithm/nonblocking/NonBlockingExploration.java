package org.tacitstm.internal.algorithm.nonblocking;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.explorer.StandardExploration;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Fault;

/** What an algorithm that overtakes stalled commits is held to. */
public abstract class NonBlockingExploration extends StandardExploration {
  /** Programs in which overlays pile up, are handed over, and meet a value that has come back. */
  private static final List<String> OVERTAKING =
      List.of("wx | rx wx=0 ; rx", "wx wy | ry wy ; rx ry", "wx | rx wx | rx");

  public static Patience impatient() {
    return new Patience(0, 0);
  }

  protected static boolean isDeep() {
    return "deep".equals(System.getProperty("explore"));
  }

  /** A schedule must have the outcome, and end in a violation once a published defect is back. */
  protected static void checkRepair(
      Explorer explorer,
      String program,
      Consumer<Script> schedule,
      String outcome,
      Fault... defect) {
    Result result = explorer.run(program, schedule);
    assertTrue(result.always(outcome), () -> result.histories().toString());
    assertThrows(Violation.class, () -> explorer.planting(defect).run(program, schedule));
  }

  /** Returns an explorer of the algorithm that helps at once, and shares after so many rounds. */
  protected abstract Explorer waiting(int locks, long rounds);

  /** Overtakes every commit that it finds unfinished. */
  @Override
  protected final Explorer explorer(int locks) {
    return waiting(locks, 0);
  }

  /** Returns an explorer of the algorithm as the agent creates it from these further arguments. */
  protected abstract Explorer withArguments(String arguments);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rx wx wy | rx ry wx wy | wy=0 ; rx ry",
        "wx wy wz | wy ; rx rz | ry wz",
        "wx ; rx wx | wx=0 ; rx wx",
        "rx ry | wx wy ; rx ry"
      })
  void othersCommitWhereverAThreadFreezes(String program) {
    explorer(4).freezeAtEveryStep(program);
  }

  @Test
  void othersCommitInTheFrozenThreadsSlot() {
    explorer(1).freezeAtEveryStep("rx wy | rx wz ; ry");
  }

  @Test
  void serialAfterNeverBoundsEveryWait() {
    withArguments("serialAfter=never,locks=4").freezeAtEveryStep("wx | rx");
  }

  @Test
  void overtakingKeepsTheFieldsRight() {
    explorer(4).preemptions(preemptions()).explore(OVERTAKING);
  }

  @Test
  @EnabledIfSystemProperty(named = "explore", matches = "deep")
  void overtakingKeepsTheFieldsRightInDepth() {
    explorer(4).preemptions(mostPreemptions()).totalStoreOrder().explore(OVERTAKING);
    explorer(4)
        .preemptions(preemptions())
        .explore("wx | rx wx | rx wx ; rx", "wx wy | wx | rx wy ; ry");
    explorer(4).preemptions(preemptions()).explore("wx | rx wx | alone rx wx ; rx");
  }

  @Test
  void waitingForAStalledCommitIsCorrectToo() {
    waiting(4, Long.MAX_VALUE)
        .preemptions(preemptions())
        .explore("rx wx | rx wx", "wx wy | rx ry", "wx | wx");
  }

  @Test
  void aLateStoreIsPutRight() {
    Result result =
        withArguments("serialAfter=never,locks=4")
            .run(
                "wx | rx wx=0 ; rx",
                script -> {
                  script.runUntil(1, step -> step.stores("x")).runOperations(2, 3);
                  assertTrue(script.history().has("2:rx=11 2:commit"));
                  script.step(1); // The field now holds the stale 11.
                  assertTrue(script.finish(2).isFinished(2));
                });
    assertTrue(result.always("1:commit 3:rx=0 3:commit 98:rx=0"));
  }

  @Test
  void byDefaultNobodySharesAFieldWithAStalledCommit() {
    for (String other : List.of("wx", "rx", "ry")) {
      withArguments("locks=4")
          .run(
              "wy wx | " + other,
              script -> {
                script.runUntil(1, step -> step.stores("x")).finish(2);
                assertFalse(script.isFinished(2));
              });
    }
  }

  @Test
  void byDefaultAStalledCommitHoldsUpNobodyElse() {
    withArguments("locks=4")
        .run(
            "wx | ry wy",
            script -> {
              script.runUntil(1, step -> step.stores("x")).finish(2);
              assertTrue(script.history().has("2:commit"));
            });
  }

  @Test
  void runningAloneWaitsForAnOvertakenCommit() {
    Result result =
        explorer(4)
            .run(
                "wx | rx ; alone wx ; rx",
                script -> {
                  script.runUntil(1, step -> step.stores("x")).finish(2);
                  assertTrue(script.history().has("2:rx=11 2:commit"));
                  assertFalse(script.history().has("3:wx=31"));
                });
    assertTrue(result.always("4:rx=31 98:rx=31"));
  }
}
