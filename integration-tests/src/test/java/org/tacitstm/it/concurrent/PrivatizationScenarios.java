package org.tacitstm.it.concurrent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tacitstm.it.support.Background.race;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions.Action;

/** An object that a transaction has unlinked belongs to its thread. */
class PrivatizationScenarios {
  private int[] shared = new int[64];

  @BeforeEach
  void onlyWhereItIsPromised() {
    assumeTrue(
        Boolean.getBoolean("privatization") || Set.of("auto", "norec").contains(Stm.algorithm()));
  }

  @Atomic
  private int[] unlink() {
    int[] taken = shared;
    shared = new int[taken.length];
    return taken;
  }

  @Test
  void noLateWriteOrUndoReachesIt() {
    Action increment = () -> Arrays.fill(shared, shared[0] + 1);
    race(
        3000,
        () -> committed(increment),
        () -> rolledBack(increment),
        () -> {
          int[] mine = unlink();
          assertEquals(mine[mine.length - 1], mine[0], "half a commit");
          Arrays.fill(mine, -1);
          assertEquals(-mine.length, IntStream.of(mine).sum(), "a late write");
        });
  }

  @Test
  void noDoomedAttemptSeesItsOwnersPlainWrites() {
    assumeFalse(Stm.algorithm().equals("avstm-ss"), "not opaque");
    Trace anomalies = new Trace();
    Action read =
        () -> {
          for (int cell : shared) {
            if (cell != 0) {
              anomalies.add("a private value");
            }
          }
        };
    race(3000, () -> committed(read), () -> Arrays.fill(unlink(), -1));
    assertEquals(0, anomalies.events().size());
  }
}
