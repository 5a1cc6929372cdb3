package org.tacitstm.internal.algorithm.nonblocking.avstm;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.tacitstm.internal.algorithm.nonblocking.NonBlockingExploration;
import org.tacitstm.internal.algorithm.nonblocking.Patience;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.sandbox.Fault;

/** The paper's example, and schedules that break its pseudocode, for both forms of AVSTM. */
abstract class AvstmExploration extends NonBlockingExploration {
  static final String COMMIT = "algorithm.nonblocking.avstm.Commit.";
  static final String SPECULATION = "algorithm.nonblocking.avstm.AvstmSpeculation.";

  private final Avstm.Safety safety;
  private final Criterion criterion;
  private final String name;

  AvstmExploration(Avstm.Safety safety, Criterion criterion, String name) {
    this.safety = safety;
    this.criterion = criterion;
    this.name = name;
  }

  @Override
  protected Explorer waiting(int locks, long rounds) {
    return explorer(
        locks, rounds, 1); // No choice of point, so that there are far fewer executions.
  }

  private Explorer withWindow(int window) {
    return explorer(4, 0, window);
  }

  private Explorer explorer(int locks, long rounds, int window) {
    Avstm.Safety safety = this.safety;
    return Explorer.of(
            () ->
                new Avstm(
                    safety, new Slots(locks), new Patience(0, rounds), window, new SequenceLock()))
        .expecting(criterion)
        .preemptions(mostPreemptions());
  }

  @Override
  protected Explorer withArguments(String arguments) {
    return Explorer.of(name + "," + arguments).expecting(criterion);
  }

  @Override
  protected int preemptions() {
    return 1;
  }

  @Override
  protected int mostPreemptions() {
    return 2;
  }

  @Override
  protected List<String> quickTriples() {
    return List.of("rx | ry wx | wy");
  }

  static List<Arguments> faults() {
    return List.of(
        arguments(Fault.skipCall(COMMIT + "publish", "lowerMax"), "rx wx | rx wx"),
        arguments(Fault.skipCall(COMMIT + "publish", "raise").only(0), "rx wy | ry wx"),
        arguments(Fault.skipCall(COMMIT + "publish", "raise").only(2), "rx ry | wx wy"),
        arguments(Fault.skipCall(COMMIT + "help", "overtake"), "wx | rx wx"),
        arguments(Fault.replaceCall(COMMIT + "decide", "isUnchanged", 1), "rx wx | alone rx wx"),
        arguments(
            Fault.skipCall("algorithm.nonblocking.avstm.Avstm.awaitCommits", "awaitOvertaken"),
            "wx wy | rz ; alone rx ry"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, String program) {
    explorer(4).preemptions(1).planting(fault).catches(program);
  }

  @Test
  void racesBetweenAReadAndACommitAreSafe() {
    explorer(4).explore("rx ry | wx wy");
    withWindow(3).preemptions(1).explore("rx wy | ry wx");
  }

  @Test
  void acceptsThePapersExampleWhichTl2Aborts() {
    Consumer<Script> schedule = s -> s.runOperations(1, 1).runOperations(2, 2).finish(1);
    for (String example : List.of("wx | rx wy", "wx | wy rx")) {
      Result result = withArguments("locks=4").run(example, schedule);
      assertTrue(result.always("2:rx=0 1:commit 2:commit"));
      assertTrue(Explorer.of("tl2,locks=4").run(example, schedule).always("1:commit 2:abort"));
    }
  }

  /** 2 has to precede 1, and 3 has to follow 2 yet precede 1: there is room if 2 left some. */
  @Test
  void whatIsAcceptedDependsOnTheRandomPoints() {
    Result result =
        withWindow(Avstm.DEFAULT_WINDOW)
            .run(
                "wx | rx wy | rx ry",
                s -> s.runOperations(2, 1).runOperations(3, 1).finish(1).finish(2));
    assertTrue(result.sometimes("2:commit 3:ry=22 3:commit"));

    Result unrelated =
        withWindow(Avstm.DEFAULT_WINDOW)
            .run(
                "wx | ry wz | rx rz",
                s -> s.runOperations(2, 1).runOperations(3, 1).finish(1).finish(2));
    assertTrue(unrelated.sometimes("3:rz=22 3:commit"));
    assertTrue(unrelated.sometimes("3:abort"));
  }

  @Test
  void aCommitDuringAReadDoesNotMissTheReader() {
    Result result =
        explorer(4).run("rx ry | wx wy", s -> s.runThrough(1, step -> step.loads("x")).finish(2));
    assertFalse(result.sometimes("1:rx=0 1:ry=22 1:commit"));
  }

  @Test
  void aReadIsPublishedBeforeItsLastCheck() {
    Fault publishesLast =
        Fault.editing(
            SPECULATION + "load",
            "the slot is added after the last check",
            instruction -> instruction.getOpcode() == Opcodes.LRETURN,
            (code, exit) -> code.insertBefore(exit, addSlotToReads(5)));
    checkRepair(
        explorer(4),
        "rx ry | wx wy",
        script -> script.runUntil(1, step -> step.isIn("addSlowPath")).finish(2),
        "2:commit",
        Fault.skipCall(SPECULATION + "announceRead", "add"),
        Fault.editing(
            SPECULATION + "loadReference",
            "likewise",
            instruction -> instruction.getOpcode() == Opcodes.ARETURN,
            (code, exit) -> code.insertBefore(exit, addSlotToReads(4))),
        publishesLast);
  }

  /** Emits {@code reads.add(slot)}. */
  private static InsnList addSlotToReads(int slotVariable) {
    String here = "org/tacitstm/internal/algorithm/nonblocking/avstm/";
    InsnList code = new InsnList();
    code.add(new VarInsnNode(Opcodes.ALOAD, 0));
    code.add(
        new FieldInsnNode(
            Opcodes.GETFIELD, here + "AvstmSpeculation", "reads", "L" + here + "ReadSlots;"));
    code.add(new VarInsnNode(Opcodes.ILOAD, slotVariable));
    code.add(new MethodInsnNode(Opcodes.INVOKEVIRTUAL, here + "ReadSlots", "add", "(I)V"));
    return code;
  }

  @Test
  void aLaterTransactionGetsALaterPoint() {
    checkRepair(
        withWindow(Avstm.DEFAULT_WINDOW),
        "rx ry | wx ; wy",
        script -> script.runOperations(1, 1).finish(2),
        "1:abort 2:commit 3:commit",
        Fault.skipCall(SPECULATION + "begin", "highestPoint"));
  }

  @Test
  void aCommitAtAnEarlierPointLeavesTheHighestPointAlone() {
    checkRepair(
        withWindow(Avstm.DEFAULT_WINDOW),
        "rx ry | rx wz | wx ; wy",
        s -> s.runOperations(1, 1).runOperations(2, 1).runOperations(3, 2).finish(2).finish(3),
        "1:abort 2:commit 3:commit 4:commit",
        Fault.skipCall(SPECULATION + "commit", "highestPoint"));
  }

  @Test
  void aHelperNeverStoresToAField() {
    checkRepair(
        explorer(4),
        "wx ; wx=0 | ry",
        script -> {
          script.runUntil(1, step -> step.isIn("publish"));
          script.tryRunUntil(2, step -> step.stores("x"));
          script.finish(1);
        },
        "1:commit 2:commit 98:rx=0",
        Fault.redirectCall(COMMIT + "help", "overtake", "complete"));
  }

  @Test
  void aFinishedReaderConstrainsALaterWriter() {
    checkRepair(
        explorer(4),
        "ry wx | wy ; rx",
        script -> script.runOperations(1, 1).finish(2),
        "3:rx=0 3:commit 1:abort",
        Fault.skipCall(COMMIT + "choosePoint", "highestReadVersion"));
  }

  @Test
  void aReadersExceptionConstrainsALaterWriter() {
    Result result = explorer(4).run("ry wx | wy ; rx throw", s -> s.runOperations(1, 1).finish(2));
    assertTrue(result.always("3:rx=0 3:throw 1:abort"));
  }

  @Test
  void aHelperThatIsLateChangesNothing() {
    Result result =
        explorer(4)
            .run(
                "wx ; wx=0 ; rx | ry",
                script ->
                    script
                        .runUntil(1, step -> step.isIn("publish"))
                        .runUntil(2, step -> step.type().isUpdate() && step.isIn("publish"))
                        .runOperations(1, 3)
                        .finish(2));
    assertTrue(result.always("3:rx=0 3:commit 98:rx=0"));
  }

  @Test
  void aHelperDecidesAFrozenCommit() {
    explorer(4)
        .run(
            "wx wy | rx ry",
            script -> {
              script.runUntil(1, step -> step.isIn("decide")).finish(2);
              assertTrue(script.history().has("2:rx=11 2:ry=12 2:commit"));
            });
  }

  /** Each writer has to precede the one before, until an interval is a single point. */
  @Test
  void anIntervalWithNoInteriorStillCommits() {
    Result result =
        withWindow(Avstm.DEFAULT_WINDOW)
            .run(
                "wx | rx wy | ry wz",
                s -> s.runOperations(2, 1).runOperations(3, 1).finish(1).finish(2));
    assertTrue(result.always("1:commit 2:commit"));
    assertTrue(result.sometimes("3:commit"));
  }
}
