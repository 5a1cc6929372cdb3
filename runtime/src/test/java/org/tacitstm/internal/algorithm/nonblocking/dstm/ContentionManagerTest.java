package org.tacitstm.internal.algorithm.nonblocking.dstm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Locale;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.tacitstm.internal.config.Option;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.explorer.Step;

/** In each program, thread 2 meets thread 1 as the live owner of x. */
class ContentionManagerTest {
  private static Result run(Object manager, String program, Consumer<Script> schedule) {
    return Explorer.of("dstm,locks=4,contention=" + manager).run(program, schedule);
  }

  /** A contender checks the owner's status before each decision, and twice after aborting it. */
  private static long waits(Script script) {
    long statusLoads =
        script.steps().stream()
            .filter(step -> step.thread() == 2 && step.callers().size() > 1)
            .filter(step -> step.callers().get(0).startsWith("Owner.status:"))
            .filter(step -> step.callers().get(1).startsWith("DstmSpeculation.settleSlowPath:"))
            .count();
    return statusLoads - 3;
  }

  private static boolean isWait(Step step) {
    return step.type() == Step.Type.WAIT;
  }

  @ParameterizedTest
  @EnumSource
  void theArgumentOffersIt(ContentionManager manager) {
    assertTrue(Option.CONTENTION.choices().contains(manager.name().toLowerCase(Locale.ROOT)));
  }

  @ParameterizedTest(name = "{0} waits {3} times in {1} | {2}")
  @CsvSource({
    "aggressive, ry rz wx, wx, 0",
    "backoff, wx, ry rz wx, 10",
    "backoff, ry rz wx, wx, 10",
    "karma, ry rz wx, wx, 4",
    "karma, ry rz wx, ry rz wx, 2",
    "karma, wx, ry wx, 1",
    "karma, wx, ry rz wx, 0",
    "polka, ry rz wx, wx, 4",
    "polka, wx, ry rz wx, 0"
  })
  void waitsAndThenAbortsTheOwner(String manager, String owner, String rival, int expected) {
    Result result =
        run(
            manager,
            owner + " | " + rival,
            script -> {
              script.runOperations(1, owner.split(" ", -1).length).finish(2);
              assertEquals(expected, waits(script));
            });
    assertTrue(result.always("1:abort 2:commit"));
  }

  @Test
  void karmaOutlastsALostAttemptButNotTheTransaction() {
    run(
        "karma",
        "wx | ry rz throw ; lost=1 wx",
        script -> assertEquals(0, waits(script.runOperations(1, 1).finish(2))));
    run(
        "karma",
        "wx | ry rz ; wx",
        script -> assertEquals(2, waits(script.runOperations(1, 1).finish(2))));
  }

  @ParameterizedTest
  @EnumSource(names = {"BACKOFF", "KARMA", "POLKA", "GREEDY"})
  void anOwnerThatCommitsDuringTheWaitIsSpared(ContentionManager manager) {
    int[] looks = {0};
    Result result =
        run(
            manager,
            "wx | rx",
            script ->
                script
                    .runOperations(1, 1)
                    .runUntil(2, step -> isWait(step) || (step.isIn("status") && ++looks[0] == 3))
                    .finish(1));
    assertTrue(result.always("1:commit 2:rx=11 2:commit"));
  }

  @Test
  void greedyAbortsAYoungerOwnerAtOnce() {
    Result result =
        run(
            "greedy",
            "wx | ry wx",
            s -> assertEquals(0, waits(s.runOperations(2, 1).runOperations(1, 1).finish(2))));
    assertTrue(result.always("1:abort 2:commit"));
  }

  @Test
  void greedyKeepsItsAgeAcrossAttempts() {
    run(
        "greedy",
        "wx | ry throw ; lost=1 wx",
        s -> assertEquals(0, waits(s.runOperations(2, 1).runOperations(1, 1).finish(2))));
  }

  @Test
  void greedyAbortsAnOlderOwnerThatIsWaiting() {
    Result result =
        run(
            "greedy",
            "wx wy | wx | wy",
            script -> {
              script.runOperations(3, 1).runUntil(1, ContentionManagerTest::isWait).finish(2);
              assertEquals(0, waits(script));
              script.finish(1);
            });
    assertTrue(result.always("1:abort 2:commit 3:commit"));
  }

  @Test
  void greedyWaitsLongerForAnOwnerThatHasLostMore() {
    Contender young = new Contender();
    Contender old = new Contender();
    old.setPriority(1);
    int waits = 0;
    while (!ContentionManager.GREEDY.shouldAbort(young, old, waits)) {
      waits++;
    }
    assertTrue(waits > ContentionManager.BACKOFF_WAITS);
    old.setLosses(1);
    assertFalse(ContentionManager.GREEDY.shouldAbort(young, old, waits));
  }
}
