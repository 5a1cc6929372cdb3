package org.tacitstm.internal.algorithm.lockbased.lp;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.internal.algorithm.lockbased.lp.LpExplorationTest.SPECULATION;
import static org.tacitstm.internal.algorithm.lockbased.lp.LpExplorationTest.withLeasesHeld;

import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Fault;

/**
 * The schedules on which LP as published, or an obvious repair of it, goes wrong. Each must come
 * out right, and must fail once the defect is planted again, which shows that it still bites.
 */
class LpPaperDefectsTest {
  private static final Fault ONE_FENCE = Fault.skipCall(SPECULATION + "lockAndCommit", "fullFence");

  @Test
  void aReadSeesItsOwnWrite() {
    Fault fault = Fault.replaceCall("algorithm.Speculation.read", "mayContain", 0);
    check(withLeasesHeld(4), fault, "wx rx", script -> {}, "1:rx=11 1:commit");
  }

  @Test
  void aReadChecksTheLocksOfTheWholeReadSet() {
    Fault newestLockOnly =
        Fault.editing(
            SPECULATION + "checkLocks",
            "only the newest lock",
            instruction -> instruction.getPrevious() == null,
            (code, start) -> code.insert(fromNewestUnlessCommitting()));
    check(
        withLeasesHeld(4),
        newestLockOnly,
        "rx ry | ry wx | wy",
        script -> overwriteWhatAValidatedCommitRead(script).finish(1),
        "1:abort 2:commit 3:commit");
  }

  @Test
  void locksAreCheckedBeforeVersions() {
    check(
        withLeasesHeld(4),
        Fault.delayCall(SPECULATION + "validate", "checkLocks", "checkVersions"),
        "rx ry | ry wx | wy",
        script ->
            overwriteWhatAValidatedCommitRead(script)
                .runUntil(1, step -> step.isIn("checkLocks"))
                .finish(2),
        "1:abort 2:commit 3:commit");
  }

  @Test
  void bufferedLocksDoNotAllowWriteSkew() {
    check(
        withLeasesHeld(4).totalStoreOrder(),
        ONE_FENCE,
        "rx wy | ry wx",
        script ->
            script
                .runOperations(2, 2)
                .runUntil(1, step -> step.stores("y"))
                .tryRunUntil(2, step -> step.stores("x")),
        "1:commit 2:abort");
  }

  @Test
  void aBufferedLockDoesNotLetALaterReaderPass() {
    check(
        withLeasesHeld(4).totalStoreOrder(),
        ONE_FENCE,
        "rx | ry wx | wy",
        script -> script.runUntil(2, step -> step.stores("x")).finish(3).finish(1),
        "1:abort 2:commit 3:commit");
  }

  @Test
  void theVersionIsLoadedBeforeTheValue() {
    check(
        withLeasesHeld(4),
        Fault.delayCall(SPECULATION + "load", "record", "load"),
        "rx wx | wx",
        script -> script.runThrough(1, step -> step.loads("x")).finish(2),
        "1:abort 2:commit");
  }

  @Test
  void aCommitToleratesItsOwnLockOnASharedSlot() {
    Fault fault = Fault.skipCall(SPECULATION + "checkLocks", "isClaimedBy");
    check(withLeasesHeld(1), fault, "wy rx", script -> {}, "1:commit");
  }

  @Test
  void aSecondReadOfASlotIsHeldToItsFirstVersion() {
    check(
        withLeasesHeld(1),
        Fault.skipCall(SPECULATION + "confirmRead", "validate").only(1),
        "ry rx | wx wy",
        script -> script.runOperations(1, 1).finish(2),
        "1:abort 2:commit");
  }

  @Test
  void aCommitSkipsItsOwnProcessWhenItLooksForClaims() {
    Fault fault =
        Fault.redirectCall(SPECULATION + "claimAndCommit", "isClaimedByAnother", "isClaimedBy");
    check(withLeasesHeld(4), fault, "wx", script -> {}, "1:commit");
  }

  @Test
  void aVersionIsNeverReused() {
    check(
        withLeasesHeld(4),
        Fault.skipCall(SPECULATION + "lockAndCommit", "advanceVersion"),
        "rx wx | wx ; wx",
        script -> script.runOperations(2, 2).runOperations(1, 1).finish(2),
        "1:rx=21 1:abort");
  }

  private static Script overwriteWhatAValidatedCommitRead(Script script) {
    return script.runOperations(1, 1).runUntil(2, step -> step.stores("x")).finish(3);
  }

  private static void check(
      Explorer explorer, Fault defect, String program, Consumer<Script> schedule, String outcome) {
    Result result = explorer.run(program, schedule);
    assertTrue(result.always(outcome), () -> result.histories().toString());
    assertThrows(Violation.class, () -> explorer.planting(defect).run(program, schedule));
    explorer.catches(program);
  }

  /** Emits {@code if (process < 0) from = to - 2}. */
  private static InsnList fromNewestUnlessCommitting() {
    InsnList code = new InsnList();
    LabelNode committing = new LabelNode();
    code.add(new VarInsnNode(Opcodes.ILOAD, 3));
    code.add(new JumpInsnNode(Opcodes.IFGE, committing));
    code.add(new VarInsnNode(Opcodes.ILOAD, 2));
    code.add(new InsnNode(Opcodes.ICONST_2));
    code.add(new InsnNode(Opcodes.ISUB));
    code.add(new VarInsnNode(Opcodes.ISTORE, 1));
    code.add(committing);
    return code;
  }
}
