package org.tacitstm.internal.algorithm.hybrid;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.explorer.Step;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Fault;

/**
 * The schedules that break the algorithms as the paper prints or describes them. Each ends well
 * here, and ends in a violation once the defect is planted. {@code lost=1} is the slow path.
 */
class PublishedDefectsTest {
  private static final String SLOW = "algorithm.hybrid.hytm.ValidatingPath.";
  private static final String SERIALIZED_COMMIT =
      "algorithm.hybrid.hytm.Hytm2$SerializedPath.commitWrites";
  private static final Predicate<Step> DIRECT_WRITE_ENDS = step -> step.isIn("endDirectWrite");

  @ParameterizedTest
  @ValueSource(strings = {"hytm", "hytm2"})
  void aSlowCommitAdvancesTheSequence(String variant) {
    Fault keepsSequence =
        Fault.editing(
            SLOW + "commitWrites",
            "no increment",
            calls("advanced"),
            (code, call) -> code.remove(call));
    check(
        variant,
        "lost=1 rx wx | lost=1 wx",
        script -> script.runOperations(1, 1).finish(2),
        "1:abort 2:commit",
        keepsSequence);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hytm", "hytm2"})
  void theSequenceAdvancesFromTheWordThatWasLocked(String variant) {
    Fault advancesFirstSample =
        Fault.editing(
            SLOW + "commitWrites",
            "increments 0, which both writers sampled",
            calls("advanced"),
            (code, call) ->
                insertBefore(code, call, new InsnNode(Opcodes.POP2), new LdcInsnNode(0L)));
    check(
        variant,
        "lost=1 wx | lost=1 wx | lost=1 rx rx",
        script ->
            script.runOperations(1, 1).runOperations(2, 1).finish(1).runOperations(3, 1).finish(2),
        "1:commit 2:commit 3:abort",
        advancesFirstSample);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hytm", "hytm2"})
  void aReadMindsTheLockBit(String variant) {
    check(
        variant,
        "lost=1 rx ry | lost=1 wx wy",
        script ->
            script
                .runUntil(1, step -> step.loads("y"))
                .runThrough(2, step -> step.stores("y"))
                .finish(1),
        "1:abort 2:commit",
        ignoringLockBit("confirmRead"),
        ignoringLockBit("validate"));
  }

  @Test
  void aCommitMindsTheLockBit() {
    check(
        "hytm",
        "lost=1 rx wy | lost=1 ry wx",
        script -> script.runOperations(2, 2).runUntil(1, step -> step.isIn("writeBack")).finish(2),
        "1:commit 2:abort",
        ignoringLockBit("validate"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hytm", "hytm2"})
  void aWriteDoesNotRefreshTheVersionThatWasRead(String variant) {
    // Turns "held.versionOf(slot) != version" into "held.versionOf(slot) < 0".
    Fault ownLockVouches =
        Fault.editing(
                SLOW + "validate",
                "a slot that was written counts as current",
                instruction -> instruction.getOpcode() == Opcodes.LCMP,
                (code, compare) -> {
                  insertBefore(
                      code,
                      compare,
                      new InsnNode(Opcodes.POP2),
                      new LdcInsnNode(63),
                      new InsnNode(Opcodes.LUSHR),
                      new InsnNode(Opcodes.L2I));
                  code.remove(compare);
                })
            .only(1);
    check(
        variant,
        "lost=1 rx wx | wx",
        script -> script.runOperations(1, 1).finish(2),
        "1:abort 2:commit",
        ownLockVouches);
  }

  @Test
  void aFastReadTracksItsLock() {
    checkWriteSkew(
        "hytm,htm=power8",
        Fault.redirectCall(
            "algorithm.hybrid.hytm.Hytm$LockCheckingPath.confirmRead",
            "loadWord",
            "loadWordDirectly"));
  }

  @Test
  void aDirectLockReadIsMadeSafeByTouchingTheData() {
    checkWriteSkew(
        "hytm,htm.direct=true",
        Fault.skipCall("algorithm.hybrid.hytm.Hytm$TouchingPath.lock", "touch"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hytm", "hytm2"})
  void aSharedSlotIsLockedOnce(String variant) {
    Fault forgetsOwnLocks = Fault.replaceCall(SLOW + "lock", "versionOf", -1);
    String program = "lost=1 wx wy";
    assertTrue(Placement.ONE_LOCK.explorer(variant).explore(program).always("1:commit"));
    assertTrue(
        Placement.ONE_LOCK.explorer(variant, forgetsOwnLocks).explore(program).always("1:abort"));
  }

  @Test
  void aFailedCommitReleasesTheGlobalLock() {
    check(
        "hytm2",
        "lost=1 rx wx | wx | lost=1 wx",
        script -> script.runOperations(1, 1).finish(2).finish(1),
        "1:abort 3:commit",
        Fault.skipCall(SERIALIZED_COMMIT, "unlock").only(1));
  }

  @Test
  void aFailedCommitReleasesTheGlobalLockOnlyOnce() {
    Fault unlocksTwice =
        Fault.editing(
                SERIALIZED_COMMIT,
                "a second unlock",
                calls("unlock"),
                (code, call) ->
                    insertBefore(code, call, new InsnNode(Opcodes.DUP), call.clone(null)))
            .only(1);
    check(
        "hytm2",
        "lost=1 rx wx | wx | lost=1 wx wy | rx ry",
        script ->
            script
                .runOperations(1, 1)
                .finish(2)
                .runThrough(1, step -> step.isIn("unlock") && step.isIn("release"))
                .runThrough(3, step -> step.stores("x"))
                .runThrough(3, DIRECT_WRITE_ENDS)
                .finish(1)
                .finish(4),
        "1:abort 3:commit 4:abort",
        unlocksTwice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tle", "hynorec", "hytm2"})
  void theFastPathChecksTheLockBeforeItReads(String variant) {
    check(
        variant,
        "rx ry | lost=1 wx wy",
        script ->
            script
                .runThrough(2, step -> step.stores("x"))
                .runThrough(2, DIRECT_WRITE_ENDS)
                .finish(1),
        "1:abort 2:commit",
        Fault.skipCall("algorithm.hybrid.ElidingPath.begin", "subscribe"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hynorec", "hynorec,htm.direct=true"})
  void eslIsTakenBeforeGsl(String variant) {
    Fault takesEslLast =
        Fault.editing(
            "algorithm.hybrid.hynorec.ValueCheckingPath.commit",
            "esl taken just before the write-back",
            calls("lock"),
            (code, lock) -> {
              AbstractInsnNode writeBack = lock;
              while (!calls("writeBack").test(writeBack)) {
                writeBack = writeBack.getNext();
              }
              FieldInsnNode esl = (FieldInsnNode) lock.getPrevious();
              insertBefore(
                  code,
                  writeBack,
                  new VarInsnNode(Opcodes.ALOAD, 0),
                  esl.clone(null),
                  lock.clone(null));
              code.set(lock, new InsnNode(Opcodes.POP));
            });
    check(
        variant,
        "lost=1 rx wx | wx",
        script ->
            script
                .runThrough(1, DIRECT_WRITE_ENDS.and(step -> step.isIn("getAndAddWord")))
                .finish(2),
        "1:commit 2:abort",
        takesEslLast);
  }

  /** A fast attempt reads x, and commits between a slow one's validation and its write to x. */
  private static void checkWriteSkew(String variant, Fault defect) {
    check(
        variant,
        "rx wy | lost=1 ry wx",
        script -> script.runOperations(1, 1).runUntil(2, step -> step.isIn("writeBack")).finish(1),
        "1:abort 2:commit",
        defect);
  }

  private static void check(
      String variant, String program, Consumer<Script> schedule, String outcome, Fault... defect) {
    Result result = Placement.APART.explorer(variant).run(program, schedule);
    assertTrue(result.always(outcome), () -> result.histories().toString());
    assertThrows(
        Violation.class, () -> Placement.APART.explorer(variant, defect).run(program, schedule));
  }

  private static Fault ignoringLockBit(String method) {
    return Fault.editing(
        SLOW + method,
        "only sequences compared",
        calls("loadWord"),
        (code, call) ->
            insertBefore(code, call.getNext(), new LdcInsnNode(~1L), new InsnNode(Opcodes.LAND)));
  }

  private static Predicate<AbstractInsnNode> calls(String method) {
    return instruction -> instruction instanceof MethodInsnNode call && call.name.equals(method);
  }

  private static void insertBefore(InsnList code, AbstractInsnNode at, AbstractInsnNode... added) {
    for (AbstractInsnNode instruction : added) {
      code.insertBefore(at, instruction);
    }
  }
}
