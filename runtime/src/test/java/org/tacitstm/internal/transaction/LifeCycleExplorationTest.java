package org.tacitstm.internal.transaction;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.algorithm.nonblocking.Patience;
import org.tacitstm.internal.algorithm.nonblocking.avstm.Avstm;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;
import org.tacitstm.verification.driver.TransactionDriver;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.sandbox.Fault;

/** What the life cycle adds to every algorithm: running alone, nesting and privatization. */
class LifeCycleExplorationTest {
  private static final int PREEMPTIONS = "deep".equals(System.getProperty("explore")) ? 2 : 1;

  /** Setting x unlinks y. The rival writes back late, or reads what has become private. */
  private static final String LATE_WRITE = "wx ; plain ry ry | rx? wy";

  private static final String LATE_READ = "wx ; plain wy | rx? ry";

  static List<String> algorithms() {
    return AlgorithmChoice.names();
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void transactionsFinishCorrectlyWhenLosersRunAlone(String algorithm) {
    explorer(algorithm, "serialAfter=1")
        .explore("rx wx | rx wx", "rx effect wy | ry wx", "wx ux ry | effect uy wy rx throw");
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void privatizationCanBeMadeSafe(String algorithm) {
    explorer(algorithm, "serialAfter=1,privatization=safe")
        .explore(LATE_WRITE, LATE_READ, "alone " + LATE_WRITE, "alone " + LATE_READ);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "norec"})
  void privatizationIsSafeWithoutHelp(String algorithm) {
    explorer(algorithm, "serialAfter=1")
        .preemptions(PREEMPTIONS + 1)
        .explore(LATE_WRITE, LATE_READ);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tl2", "lp"})
  void privatizationIsUnsafeWithoutHelp(String algorithm) {
    explorer(algorithm, "serialAfter=1").catches(LATE_WRITE);
  }

  @Test
  void quiescenceThatLosesPatienceIsStillSafe() {
    explorer("tl2", "serialAfter=1,privatization=safe").timeouts().explore(LATE_WRITE, LATE_READ);
  }

  @Test
  void chaosOnlyCausesAborts() {
    Explorer explorer = explorer("tl2", "serialAfter=1,chaos=0.5");
    assertTrue(explorer.explore("rx wx | wx").sometimes("1:abort 2:abort 101:commit 102:commit"));
  }

  @Test
  void catchesRunningAloneBesideACommit() {
    explorer("tl2", "serialAfter=1")
        .planting(Fault.skipCall("transaction.AttemptControl.beginAlone", "awaitCommits"))
        .catches("wx wy | alone rx ry");
  }

  private static Explorer explorer(String algorithm, String arguments) {
    String all = algorithm + ",locks=4," + arguments;
    return Explorer.driving(
            algorithm.startsWith("avstm")
                ? TransactionDriver.factory(all, () -> promptAvstm(algorithm))
                : TransactionDriver.factory(all))
        .expecting(
            algorithm.equals("avstm-ss") ? Criterion.STRICT_SERIALIZABILITY : Criterion.OPACITY)
        .totalStoreOrder()
        .preemptions(PREEMPTIONS);
  }

  /** Helps at once and has one point to choose from: each poll and point multiplies the states. */
  private static Avstm promptAvstm(String algorithm) {
    Avstm.Safety safety =
        algorithm.equals("avstm") ? Avstm.Safety.OPACITY : Avstm.Safety.STRICT_SERIALIZABILITY;
    return new Avstm(safety, new Slots(4), new Patience(0, Long.MAX_VALUE), 1, new SequenceLock());
  }
}
