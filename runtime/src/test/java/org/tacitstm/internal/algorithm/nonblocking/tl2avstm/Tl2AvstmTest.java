package org.tacitstm.internal.algorithm.nonblocking.tl2avstm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.nonblocking.NonBlockingExploration;
import org.tacitstm.internal.algorithm.nonblocking.tl2avstm.Tl2Avstm.Thresholds;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.sync.Slots;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.StandardExploration;
import org.tacitstm.verification.sandbox.Fault;

/** Under the explorer one loss moves to AVSTM, and two calm commits move back. */
class Tl2AvstmTest extends StandardExploration {
  private static final String SHARED = "algorithm.nonblocking.tl2avstm.Tl2Avstm.";

  private static final List<String> SWITCHING =
      List.of(
          "rx wx | lost=1 rx wx",
          "wx wy | lost=1 rx ry",
          "rx ry | lost=1 wx wy",
          "lost=1 rx wy | lost=1 ry wx",
          "lost=1 rz ; rz ; rx wx | rx wx",
          "lost=1 rz ; rz ; rx ry | wx wy",
          "lost=1 rz ; rz ; rx ry | lost=1 wx wy",
          "lost=1 rx wx | alone rx wx");

  @Override
  protected Explorer explorer(int locks) {
    return Explorer.of(
        () ->
            new Tl2Avstm(
                new Slots(locks), NonBlockingExploration.impatient(), 1, new Thresholds(1, 2)));
  }

  @Override
  protected int preemptions() {
    return 1; // These sets stay on TL2, which has its own.
  }

  @Test
  void switchingEitherWayIsOpaque() {
    explorer(4).preemptions(1).explore(SWITCHING);
  }

  @Test
  @EnabledIfSystemProperty(named = "explore", matches = "deep")
  void switchingEitherWayIsOpaqueInDepth() {
    for (int locks : new int[] {4, 1}) {
      explorer(locks).preemptions(2).totalStoreOrder().explore(SWITCHING);
      explorer(locks).preemptions(2).attempts(2).explore("rx wx ; rx wx | rx wx");
    }
  }

  @Test
  void catchesASwitchThatOverlapsACommit() {
    Fault fault = Fault.replaceCall(SHARED + "finishSwitch", "commitsEnd", 1);
    explorer(4).preemptions(2).planting(fault).catches("wx wy | lost=1 rx ry");
    explorer(4).preemptions(2).planting(fault).catches("lost=1 rz ; rz ; rx ry | lost=1 wx wy");
  }

  @Test
  void catchesASwitchThatLetsAttemptsGoOn() {
    Fault fault = Fault.skipCall(SHARED + "finishSwitch", "advance");
    explorer(4).preemptions(1).planting(fault).catches("rx ry | lost=1 wx wy");
  }

  /** The frozen thread commits on TL2, switches, or commits on AVSTM and switches back. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "rx wx | lost=1 ry wy | rz wz",
        "lost=1 rx wx | ry wy | lost=1 rz wz",
        "lost=1 wx ; wx ; wx | wy ; wy ; wy | rz wz"
      })
  void aFrozenThreadHoldsUpNoUnrelatedTransaction(String program) {
    explorer(4).freezeAtEveryStep(program);
  }

  @Test
  void asShippedASwitchGivesUpOnAFrozenCommit() {
    Explorer.of("tl2-avstm,locks=4").freezeAtEveryStep("wx | lost=4 ry | rz");
  }

  @Test
  void aSwitchThatCannotSucceedAbortsNobody() {
    Result result =
        explorer(4)
            .run(
                "wx | ry wy | lost=1 rz",
                s -> s.runUntil(1, step -> step.stores("x")).runOperations(2, 1).finish(3));
    assertTrue(result.always("1:commit 2:commit 3:commit"));
  }

  @Test
  void acceptsAvstmsExampleOnlyWhileContended() {
    assertTrue(runExampleAfter("rz", 2).always("2:commit 3:abort"));
    assertTrue(runExampleAfter("lost=1 rz", 2).always("2:commit 3:commit"));
    assertTrue(runExampleAfter("lost=1 rz ; rz", 4).always("3:commit 4:abort"));
  }

  @Test
  void switchesAtItsDefaultThresholds() {
    Tl2Avstm algorithm = new Tl2Avstm(Settings.parse("tl2-avstm,locks=4"));
    Speculation speculation = algorithm.newSpeculation();
    long[] counter = new long[1];
    int contended = Thresholds.DEFAULT.losses();
    int calm = Thresholds.DEFAULT.calmCommits();

    increment(algorithm, speculation, counter, contended - 1);
    assertFalse(Tl2Avstm.isOnAvstm(algorithm.mode()));
    for (int i = 0; i < 2 * calm; i++) {
      increment(algorithm, speculation, counter, i % calm == 0 ? contended : 0);
      assertTrue(Tl2Avstm.isOnAvstm(algorithm.mode()));
    }
    increment(algorithm, speculation, counter, 0);
    assertFalse(Tl2Avstm.isOnAvstm(algorithm.mode()));
    assertEquals(2 * calm + 2, counter[0]);
  }

  private Result runExampleAfter(String prelude, int operations) {
    return explorer(4)
        .run(
            prelude + " ; wx | rx wy",
            script -> script.runOperations(1, operations + 1).runOperations(2, 2).finish(1));
  }

  private static void increment(
      Tl2Avstm algorithm, Speculation speculation, long[] counter, int losses) {
    long offset = Layout.elementOffset(Kind.LONG, 0);
    speculation.begin(algorithm.gate().awaitFree(), losses);
    long value = speculation.read(counter, offset, Kind.LONG);
    speculation.write(counter, offset, Kind.LONG, value + 1, null);
    speculation.commit();
    speculation.end(true);
  }
}
