package org.tacitstm.internal.algorithm.lockbased.norec;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.StandardExploration;
import org.tacitstm.verification.sandbox.Fault;

class NorecExplorationTest extends StandardExploration {
  private static final String SPECULATION = "algorithm.lockbased.norec.NorecSpeculation.";

  @Override
  protected Explorer explorer(int locks) {
    return Explorer.of("norec");
  }

  @Override
  protected boolean hasLockTable() {
    return false;
  }

  static List<Arguments> faults() {
    return List.of(
        arguments(Fault.replaceCall(SPECULATION + "revalidate", "matchesMemory", 1), "rx wx | wx"),
        arguments(Fault.replaceCall(SPECULATION + "load", "isUnchanged", 1), "ry rx | wx wy"),
        arguments(
            Fault.replaceCall(SPECULATION + "revalidate", "isUnchanged", 1), "rx ry | wz ; wy wx"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, String program) {
    explorer(4).planting(fault).catches(program);
  }

  @Test
  void aValueThatWasChangedAndRestoredIsStillValid() {
    Result result =
        explorer(4).run("rx wy | wx ; alone wx=0", script -> script.runOperations(1, 1).finish(2));
    assertTrue(result.always("1:commit 2:commit 3:commit"));
  }

  @Test
  void unrelatedCommitsThatSpoilEveryValidationAreNamedAsTheCause() {
    Result result =
        explorer(4)
            .run(
                "rx | wy" + " ; wy".repeat(8),
                script -> {
                  for (int commits = 0; commits < 9; commits++) {
                    script.runUntil(1, step -> step.isIn("isUnchanged")).runOperations(2, 2);
                    script.runThrough(1, step -> step.isIn("isUnchanged"));
                  }
                  assertEquals(
                      AbortCause.SPOILED_VALIDATION.name(), script.finish(1).lastAbortCause());
                });
    assertTrue(result.always("1:abort"));
  }
}
