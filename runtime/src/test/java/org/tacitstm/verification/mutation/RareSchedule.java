package org.tacitstm.verification.mutation;

import java.util.List;
import java.util.function.Consumer;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.verification.driver.SmallAuto;
import org.tacitstm.verification.driver.Strained;
import org.tacitstm.verification.driver.UnitTest;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.explorer.Step;
import org.tacitstm.verification.sandbox.Edit;

/** A schedule by hand that kills an unsafe mutant which 10,000 random samples left alive. */
record RareSchedule(String name, Explorer explorer, String program, Consumer<Script> script) {
  static List<RareSchedule> all(Edit... edits) {
    List<RareSchedule> all =
        List.of(
            new RareSchedule(
                "NOrec validates in the middle of a write-back",
                Explorer.of("norec"),
                "rx ry | wz ; wy wx",
                s ->
                    s.runOperations(1, 1)
                        .runOperations(2, 2)
                        .runUntil(1, step -> step.isIn("refresh"))
                        .runUntil(2, step -> step.stores("x"))
                        .finish(1)),
            new RareSchedule(
                "LP's commit starts just before its lease is revoked",
                strained("lp", 4),
                "wx wy | wx wy",
                s ->
                    s.runOperations(1, 2)
                        .runUntil(2, RareSchedule::revokes)
                        .runUntil(1, step -> step.stores("y"))
                        .finish(2)),
            new RareSchedule(
                "LP's commit starts just after its lease is revoked",
                strained("lp", 4).totalStoreOrder(),
                "wx wy | wx wy",
                s -> {
                  s.runOperations(1, 2).runThrough(2, RareSchedule::revokes);
                  s.runUntil(2, step -> step.type() == Step.Type.CAS);
                  s.tryRunUntil(1, step -> step.stores("y"));
                  s.finish(2);
                }),
            new RareSchedule(
                "TL2 commits while another holds the lock of its failed commit",
                Explorer.of("tl2,locks=4"),
                "ry wx ; wz | wy ; rx wx | rx wx",
                s ->
                    s.runOperations(1, 1)
                        .runOperations(2, 2)
                        .runOperations(1, 2)
                        .runUntil(2, step -> step.stores("x"))
                        .finish(1)
                        .finish(3)),
            new RareSchedule(
                "an aborted owner in DSTM writes to its slot again",
                strained("dstm", 2),
                "wx wz | rx ry | wx wy",
                s -> s.runOperations(1, 1).runOperations(2, 1).finish(3).finish(1)),
            new RareSchedule(
                "two readers in AVSTM raise a read version at once",
                strained("avstm", 4),
                "ry wx | wy ; rx | wz ; rx",
                s ->
                    s.runOperations(3, 3)
                        .runOperations(1, 1)
                        .runOperations(2, 3)
                        .runUntil(2, step -> step.type() == Step.Type.CAS && step.isIn("raise"))
                        .finish(3)
                        .finish(2)),
            new RareSchedule(
                "AVSTM commits under a reader that has aborted as a writer",
                strained("avstm", 4),
                "ry wx | wy ; rx rz wz | wz",
                s -> s.runOperations(1, 1).runOperations(2, 4).finish(3).finish(2)),
            new RareSchedule(
                "AVSTM's read set grows",
                strained("avstm", 16),
                "rz r3 r4 r5 r6 r7 r8 r9 r10 ry | wz wy",
                s -> s.runOperations(1, 9).finish(2)),
            new RareSchedule(
                "two slots share a bucket of AVSTM's read set",
                strained("avstm", 16),
                "rz r7 ry | w7 wy",
                s -> s.runOperations(1, 2).finish(2)),
            new RareSchedule(
                "a transaction runs alone after a commit of AVSTM was found overdue",
                Explorer.of("avstm,locks=4,serialAfter=never"),
                "wx | rx ; alone wx ; rx",
                s -> s.runUntil(1, step -> step.stores("x")).finish(2)),
            new RareSchedule(
                "two stalled commits of DSTM are overtaken at once",
                strained("dstm", 4),
                "rx wx | wy | rx wx | ry",
                s -> {
                  s.runUntil(1, step -> step.stores("x")).runUntil(2, step -> step.stores("y"));
                  s.runUntil(3, step -> step.type() == Step.Type.CAS && step.isIn("list"));
                  s.finish(4).finish(3);
                }),
            validationDuringFastCommit("rx rz ry"),
            validationDuringFastCommit("ry rz rx"),
            new RareSchedule(
                "two fast writers under HyTM share a lock",
                Explorer.of("hytm,locks=1,htm.lines=256"),
                "wy wz | wx w3 | lost=20 rz ry",
                s -> s.runOperations(1, 1).finish(2).runOperations(3, 1).finish(1)),
            new RareSchedule(
                "the heap runs out in a commit of TL2",
                Explorer.of("tl2,locks=4"),
                "wx commit!1",
                s -> {}),
            new RareSchedule(
                "a commit of TL2 outlasts one whole wait of a transaction that runs alone",
                Explorer.of("tl2,locks=4").lowLimits(),
                "wx wy | alone rx ry",
                s -> s.runUntil(1, step -> step.stores("y")).finish(2)),
            new RareSchedule(
                "a reader of AVSTM takes its seat while that is being retired",
                strained("avstm", 4).lowLimits(),
                "rz ; rx ry | wz ; wx wy",
                s ->
                    s.runOperations(1, 1)
                        .runOperations(2, 1)
                        .runOperations(1, 1)
                        .runUntil(2, step -> step.type() == Step.Type.CAS && step.isIn("retire"))
                        .runOperations(1, 1)
                        .finish(2)),
            new RareSchedule(
                "a reader of SS-AVSTM commits during a writer's commit",
                strained("avstm-ss", 4).expecting(Criterion.STRICT_SERIALIZABILITY),
                "ry wx | wy ; rx",
                s ->
                    s.runOperations(1, 1)
                        .runOperations(2, 3)
                        .runUntil(1, step -> step.isIn("publish"))
                        .finish(2)),
            new RareSchedule(
                "the opener of the locking phase finds the only seat taken by a latecomer",
                Explorer.driving(new SmallAuto(true, 1, 1, 32, 32, false).driver()),
                "rz | alone rz ; effect rx | alone wx throw",
                s -> {
                  s.runUntil(1, RareSchedule::takesSeat).runOperations(2, 2).step(1);
                  // Only an effect that may block opens the phase.
                  s.tryRunUntil(2, step -> step.isIn("tryOpen") && step.isIn("release"));
                  s.step(2);
                  s.runOperations(3, 1).finish(1).finish(2);
                }),
            new RareSchedule(
                "the phase is closed and reopened just as one attempt clears it",
                Explorer.driving(SmallAuto.locking().impatient().driver()),
                "effect rx | wx throw",
                s -> {
                  s.tryRunUntil(1, step -> step.type() == Step.Type.CAS && step.isIn("evict"));
                  s.tryRunUntil(2, step -> step.isIn("tryEnter"));
                  s.tryRunUntil(1, step -> step.loads("x"));
                  s.runOperations(2, 1).finish(1);
                }),
            new RareSchedule(
                "a transaction asks to run alone while the phase is being opened",
                Explorer.driving(SmallAuto.locking().driver()),
                "alone rz ; effect rx | alone wx throw",
                s -> {
                  s.tryRunUntil(1, step -> step.isIn("tryOpen") && step.isIn("standFirm"));
                  s.runOperations(2, 1).finish(1);
                }),
            new RareSchedule(
                "two attempts reach for the privilege at once",
                Explorer.driving(SmallAuto.locking().driver()),
                "wx effect wy | wy effect wx",
                s -> s.runUntil(1, step -> step.isIn("tryAcquire")).runOperations(2, 2).finish(1)),
            new RareSchedule(
                "a thread that once had the privilege leaves while another has it",
                Explorer.driving(SmallAuto.locking().driver()),
                "effect ; rz | wx effect wy | wy effect wx",
                s -> s.runOperations(1, 2).runOperations(2, 2).finish(1).runOperations(3, 2)),
            unitTest("sync.SequenceLockTest", "nobodyDisturbsAFirmHolder"),
            unitTest("locking.PhaseTest", "aHelperDoesNotEndAnOpenPhase"),
            unitTest("locking.PhaseTest", "aHelperDoesNotReopenThePhaseOnTheLastOneSeated"),
            unitTest("locking.SeatTest", "aRangeLocksEachOfItsPartsAndNoOther"),
            unitTest("locking.SeatTest", "readingKeepsAnEarlierLockForWriting"),
            unitTest("locking.SeatTest", "aSeatThatHeldManyLocksStartsAfresh"),
            unitTest("locking.SeatTest", "keysWithOnePlaceInTheTableKeepTheirOwnLocks"),
            unitTest("locking.SeatTest", "aLocationBelongsToThePartThatTwinsLock"),
            unitTest("algorithm.ModeTest", "onlyTheCertainModesMayHaveEffects"),
            unitTest("algorithm.nonblocking.OverlayTest", "tellsApartLocationsWhoseHashesCollide"),
            unitTest(
                "algorithm.nonblocking.avstm.SerializableAvstmTest",
                "pollingStopsAnAttemptOnceItsViewIsInconsistent"));
    all.forEach(schedule -> schedule.explorer.planting(edits));
    return all;
  }

  void run() {
    explorer.run(program, script);
  }

  @Override
  public String toString() {
    return name;
  }

  private static RareSchedule validationDuringFastCommit(String reads) {
    return new RareSchedule(
        "Hybrid NOrec validates " + reads + " between a direct addition and its commit",
        Explorer.of("hynorec,htm.direct=true,htm.lines=256"),
        "lost=20 " + reads + " | wx wy",
        s ->
            s.runOperations(1, 1)
                .runUntil(2, step -> step.isIn("startCommit"))
                .runOperations(1, 1)
                .finish(2));
  }

  private static RareSchedule unitTest(String type, String method) {
    Explorer explorer = Explorer.driving(new UnitTest(type, method)).lowLimits();
    return new RareSchedule(method, explorer, "rx", script -> {});
  }

  private static Explorer strained(String algorithm, int locks) {
    return Explorer.of(new Strained(algorithm, locks));
  }

  private static boolean takesSeat(Step step) {
    return step.type() == Step.Type.CAS && step.isIn("tryOccupy");
  }

  private static boolean revokes(Step step) {
    return step.type() == Step.Type.STORE && step.isIn("revoke");
  }
}
