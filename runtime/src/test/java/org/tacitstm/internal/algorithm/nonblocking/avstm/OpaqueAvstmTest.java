package org.tacitstm.internal.algorithm.nonblocking.avstm;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Step;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Fault;

class OpaqueAvstmTest extends AvstmExploration {
  OpaqueAvstmTest() {
    super(Avstm.Safety.OPACITY, Criterion.OPACITY, "avstm");
  }

  @Test
  void aReadWithNoRoomLeftAborts() {
    Result result = explorer(4).run("rx ry | wx wy", s -> s.runOperations(1, 1).finish(2));
    assertTrue(result.always("1:abort"));
    assertFalse(result.sometimes("1:ry=22"));
  }

  @Test
  void aReadOrACommitThatIsAlwaysSpoiledLoses() {
    String commits = " | wz" + " ; wz".repeat(AvstmSpeculation.TRIES - 1);
    assertTrue(spoilEveryTry("rx" + commits, step -> step.loads("x")).always("1:abort"));
    assertTrue(spoilEveryTry("wx" + commits, step -> step.isIn("prepare")).always("1:abort"));
  }

  private Result spoilEveryTry(String program, Predicate<Step> middle) {
    return explorer(4)
        .run(
            program,
            script -> {
              for (int tries = 0; tries < AvstmSpeculation.TRIES; tries++) {
                script.runThrough(1, middle).runOperations(2, 2);
              }
            });
  }

  @Test
  void aLiveReaderConstrainsAWriter() {
    assertTrue(writeUnderLiveReader(explorer(4)).always("1:abort 3:rx=0 3:commit"));

    Explorer faulty =
        explorer(4).planting(Fault.skipCall(COMMIT + "choosePoint", "highestLiveReader"));
    assertThrows(Violation.class, () -> writeUnderLiveReader(faulty));
  }

  @Test
  void anAbortedReaderConstrainsAWriter() {
    assertTrue(writeAfterAbortedReader(explorer(4)).always("3:rx=0 3:abort 1:abort"));

    Explorer faulty =
        explorer(4).planting(Fault.skipCall(SPECULATION + "release", "raiseReadVersions"));
    assertThrows(Violation.class, () -> writeAfterAbortedReader(faulty));
  }

  @Test
  void aReaderThatLeavesDuringACommitIsNotMissed() {
    assertTrue(leaveDuringCommit(explorer(4), "highestLiveReader").always("1:abort"));
    assertTrue(leaveDuringCommit(explorer(4), "highestReadVersion").always("1:abort"));

    Explorer faulty =
        explorer(4)
            .planting(
                Fault.swapCalls(COMMIT + "choosePoint", "highestLiveReader", "highestReadVersion"));
    assertThrows(Violation.class, () -> leaveDuringCommit(faulty, "highestLiveReader"));
  }

  private static Result writeUnderLiveReader(Explorer explorer) {
    return explorer.run(
        "ry wx | wy ; rx", script -> script.runOperations(1, 1).runOperations(2, 3).finish(1));
  }

  private static Result writeAfterAbortedReader(Explorer explorer) {
    return explorer.run(
        "ry wx | wy ; rx rz wz | wz",
        script -> script.runOperations(1, 1).runOperations(2, 4).finish(3).finish(2));
  }

  private static Result leaveDuringCommit(Explorer explorer, String method) {
    return explorer.run(
        "ry wx | wy ; rx",
        script ->
            script
                .runOperations(1, 1)
                .runOperations(2, 3)
                .runUntil(1, step -> step.isIn(method))
                .finish(2));
  }
}
