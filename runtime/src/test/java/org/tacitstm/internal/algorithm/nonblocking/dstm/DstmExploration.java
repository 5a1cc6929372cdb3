package org.tacitstm.internal.algorithm.nonblocking.dstm;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InsnNode;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.nonblocking.NonBlockingExploration;
import org.tacitstm.internal.algorithm.nonblocking.Patience;
import org.tacitstm.internal.sync.Slots;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Step;
import org.tacitstm.verification.sandbox.Fault;

/** Schedules that break the published pseudocode, which both forms of DSTM must get right. */
abstract class DstmExploration extends NonBlockingExploration {
  static final String SPECULATION = "algorithm.nonblocking.dstm.DstmSpeculation.";

  private final Dstm.Reads reads;
  private final String name;

  DstmExploration(Dstm.Reads reads, String name) {
    this.reads = reads;
    this.name = name;
  }

  @Override
  protected Explorer waiting(int locks, long rounds) {
    Dstm.Reads reads = this.reads;
    return Explorer.of(
            () ->
                new Dstm(
                    reads,
                    new Slots(locks),
                    ContentionManager.AGGRESSIVE,
                    new Patience(0, rounds),
                    ReadLimit.DEFAULT))
        .preemptions(preemptions());
  }

  @Override
  protected Explorer withArguments(String arguments) {
    return Explorer.of(name + "," + arguments);
  }

  @Override
  protected int preemptions() {
    return 2;
  }

  @Override
  protected int mostPreemptions() {
    return 3;
  }

  static boolean takesSlot(Step step) {
    return step.type() == Step.Type.CAS && step.isIn("acquire");
  }

  static boolean setsStatus(Step step) {
    return step.isIn("setCommitted");
  }

  @ParameterizedTest
  @EnumSource
  void everyManagerIsObstructionFree(ContentionManager manager) {
    withArguments("serialAfter=never,locks=4,contention=" + manager)
        .freezeAtEveryStep("rx rz wx wy | rx wy ; wz");
  }

  @Test
  void anAbortedOwnerLeavesItsLocationUsable() {
    Result result = explorer(4).run("wx throw | rx wx", script -> script.finish(1));
    assertTrue(result.always("2:rx=0 2:commit 98:rx=22"));
  }

  @Test
  void theOldValueSurvivesTwoAbortedOwners() {
    Result result =
        explorer(4).run("wx | wx | rx", s -> s.runOperations(1, 1).runOperations(2, 1).finish(3));
    assertTrue(result.always("1:abort 2:abort 3:rx=0 3:commit 98:rx=0"));
  }

  @Test
  void aTransactionUsesItsOwnLocations() {
    for (int locks : new int[] {4, 1}) {
      assertTrue(explorer(locks).explore("wx rx").always("1:rx=11 1:commit"));
      assertTrue(explorer(locks).explore("rx wx rx").always("1:rx=0 1:rx=12 1:commit"));
      assertTrue(explorer(locks).explore("wx ry").always("1:ry=0 1:commit"));
    }
  }

  @Test
  void aTransactionThatTakesItselfForARivalAborts() {
    Fault noCaseForItself =
        Fault.editing(
            SPECULATION + "isSelf",
            "no owner is the attempt itself",
            instruction -> instruction.getOpcode() == Opcodes.ICONST_1,
            (code, yes) -> code.set(yes, new InsnNode(Opcodes.ICONST_0)));
    checkRepair(explorer(1), "wx ry", script -> {}, "1:ry=0 1:commit", noCaseForItself);
  }

  @Test
  void aRobbedOwnerDoesNotReadTheThiefsValue() {
    Result result = explorer(1).run("wx rx ry | wx wy", s -> s.runOperations(1, 1).finish(2));
    assertTrue(result.always("1:rx=11 1:abort 2:commit"));
    assertFalse(result.sometimes("1:ry=22"));
  }

  @Test
  void anUpdateBetweenAReadAndAWriteIsNotLost() {
    Result result = explorer(4).run("rx wx | rx wx", s -> s.runOperations(1, 1).finish(2));
    assertTrue(result.always("1:abort 2:commit 98:rx=22"));
  }

  @Test
  void aReaderThatLoadedTheOwnerEarlySeesItsLastWrite() {
    Result result =
        explorer(4)
            .run(
                "wx wx | rx",
                script ->
                    script
                        .runOperations(1, 1)
                        .runThrough(2, step -> step.isIn("openForRead"))
                        .finish(1));
    assertTrue(result.always("1:commit 2:rx=12 2:commit"));
  }

  @Test
  void noWriteSkewBetweenValidationAndTheStatusChange() {
    Result result =
        explorer(4).run("rx wy | ry wx", s -> s.runUntil(1, DstmExploration::setsStatus).finish(2));
    assertTrue(result.always("1:abort 2:commit"));
  }

  @Test
  void aCommittedValueIsReadBeforeItReachesTheField() {
    checkRepair(
        explorer(4),
        "wx | rx ry rx",
        script -> script.runUntil(1, step -> step.stores("x")).runOperations(2, 2).finish(1),
        "2:rx=11 2:commit",
        Fault.skipCall(SPECULATION + "settleSlowPath", "awaitOrOvertake"));
  }

  @Test
  void catchesAnOwnerThatIsNotAborted() {
    explorer(4).planting(Fault.skipCall(SPECULATION + "acquire", "settle")).catches("rx wx | wx");
  }

  @Test
  void catchesAReadThatIgnoresItsOwnStatus() {
    explorer(1)
        .planting(Fault.skipCall(SPECULATION + "finishRead", "requireLive"))
        .catches("wz rx ry | wx wy");
  }

  @Test
  void catchesACommitThatIgnoresTheGate() {
    explorer(4)
        .planting(Fault.skipCall(SPECULATION + "commit", "requireGateUnchanged"))
        .catches("rx wx | alone rx wx");
  }
}
