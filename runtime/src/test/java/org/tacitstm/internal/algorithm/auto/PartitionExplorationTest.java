package org.tacitstm.internal.algorithm.auto;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.verification.driver.TransactionDriver;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Programs;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Fault;

/** Attempts in a partition, with each other and with those that evict them. */
class PartitionExplorationTest {
  private static final int PREEMPTIONS = "deep".equals(System.getProperty("explore")) ? 3 : 2;
  private static final String AUTO = "algorithm.auto.";

  /** Every attempt that may joins a partition. */
  private static Explorer forced(int slots) {
    return Explorer.driving(
            TransactionDriver.factory("auto", () -> new Auto(new PartitionPolicy(true, slots, 2))))
        .preemptions(PREEMPTIONS);
  }

  /** Attempts that find the gate free stay optimistic, and partitions are given up in the end. */
  private static Explorer mixed() {
    return Explorer.driving(
        TransactionDriver.factory(
            "auto",
            () -> {
              PartitionPolicy policy = new PartitionPolicy(false, 32, 2);
              policy.want();
              return new Auto(policy);
            }));
  }

  @Test
  void writersOfDifferentDataOverlapWithoutAborting() {
    assertTrue(
        forced(32)
            .run("rz wx wx | rz wy", script -> script.runOperations(1, 2).finish(2).finish(1))
            .always("2:commit 1:commit"));
  }

  @Test
  void allSmallPairs() {
    forced(32).preemptions(PREEMPTIONS - 1).explore(Programs.all(2, 2, 2));
    forced(32).explore("rx wx | rx wx", "rx wy | ry wx", "rx ry | wx wy", "wx wy | wy wx");
  }

  @Test
  void withClaimsKeptFromAnEarlierTransaction() {
    forced(32).explore("wx ; wx throw | rx", "rx ; wx | rx ; rx");
  }

  @Test
  void listedPairsWithStoreBuffers() {
    forced(32).totalStoreOrder().preemptions(PREEMPTIONS - 1).explore(Programs.PAIRS);
  }

  @Test
  void besideATransactionThatRunsAlone() {
    forced(32).preemptions(PREEMPTIONS - 1).explore(Programs.WITH_ONE_ALONE);
    forced(32).explore("rx effect wy | ry wx");
  }

  @Test
  void withMoreThreadsThanSeats() {
    forced(32).preemptions(PREEMPTIONS - 1).explore("wx | wy | rx ry");
  }

  @Test
  void inATableThatFillsUp() {
    forced(1).preemptions(PREEMPTIONS - 1).explore("rx wy | ry wx", "wx wy | rz rx");
  }

  @ParameterizedTest
  @ValueSource(strings = {"wx ; plain ry ry | rx? wy", "wx ; plain wy | rx? ry"})
  void privatizationIsSafe(String program) {
    forced(32).totalStoreOrder().explore(program);
  }

  @Test
  void amongTheOtherModes() {
    mixed().preemptions(PREEMPTIONS).explore("rx ry | wx wy", "rx wy | ry wx", "wx throw | rx");
  }

  /** By hand, since the search does not switch threads between the loads of two free seats. */
  @Test
  void aMemberThatTakesASeatBehindTheEvictorStaysOut() {
    String program = "wx wy | alone rx ry";
    Consumer<Script> schedule =
        script -> {
          script
              .runUntil(1, step -> step.isIn("tryEnter"))
              .runThrough(2, step -> step.isIn("isVacant"));
          script.tryRunUntil(1, step -> step.stores("y"));
          script.finish(2).finish(1);
        };
    forced(32).run(program, schedule);

    Explorer faulty = forced(32).planting(Fault.replaceCall(AUTO + "Partition.enter", "isOpen", 1));
    assertThrows(Violation.class, () -> faulty.run(program, schedule));
  }

  /** The third thread takes the first one's partition away, and so sends it to the gate. */
  @Test
  void aThreadThatWaitsForTheGateJoinsANewPartition() {
    String program = "wx | wy wy | alone rz";
    Consumer<Script> schedule =
        script ->
            script
                .runUntil(1, step -> step.isIn("tryEnter"))
                .runOperations(3, 1)
                .runUntil(1, step -> step.isIn("awaitHolder"))
                .finish(3)
                .runUntil(2, step -> step.stores("y"))
                .finish(1)
                .finish(2);
    assertTrue(forced(32).run(program, schedule).always("3:commit 1:commit 2:commit"));

    Fault evicting =
        Fault.replaceCall("transaction.AttemptControl.tryBeginAsSelected", "mayDetour", 0);
    assertTrue(
        forced(32).planting(evicting).run(program, schedule).always("3:commit 2:commit 1:commit"));
  }

  @Test
  void aPartitionThatNobodyMayJoinIsEvicted() {
    Explorer unwanted =
        Explorer.driving(
            TransactionDriver.factory(
                "auto",
                () -> {
                  Auto auto = new Auto(new PartitionPolicy(false, 32, 2));
                  new Partition(auto.gate(), auto.partitionPolicy).open();
                  return auto;
                }));
    assertTrue(unwanted.run("rx wx", script -> script.finish(1)).always("1:commit"));
  }

  static List<Arguments> faults() {
    return List.of(
        arguments(Fault.skipThrow(AUTO + "Partition.claim"), "rx ry | wx wy"),
        arguments(
            Fault.replaceCall(AUTO + "Partition.evict", "isVacant", 1), "wx wy | alone rx ry"),
        arguments(
            Fault.skipCall("transaction.Attempt.prepareClaimingWrite", "addCurrent"),
            "wx ; wx throw | rx"),
        arguments(
            Fault.skipCall("transaction.Attempt.claimAndPrepareWrite", "prepareWrite"),
            "wx throw | rx"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, String program) {
    forced(32).planting(fault).catches(program);
  }
}
