package org.tacitstm.internal.algorithm.lockbased.tl2;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.StandardExploration;
import org.tacitstm.verification.sandbox.Fault;

class Tl2ExplorationTest extends StandardExploration {
  private static final String SPECULATION = "algorithm.lockbased.tl2.Tl2Speculation.";

  @Override
  protected Explorer explorer(int locks) {
    return Explorer.of("tl2,locks=" + locks);
  }

  static List<Arguments> faults() {
    return List.of(
        arguments(Fault.skipCall(SPECULATION + "commit", "validate"), "rx wy | ry wx"),
        arguments(Fault.skipThrow(SPECULATION + "confirmRead").only(1), "rx ry | wx wy"),
        arguments(Fault.skipThrow(SPECULATION + "confirmRead").only(0), "rx ry | alone wx wy"),
        arguments(Fault.skipThrow(SPECULATION + "commit").only(0), "rx wx | alone rx wx"),
        arguments(
            Fault.skipCall("algorithm.lockbased.tl2.Tl2.awaitCommits", "awaitOccupants"),
            "wx wy | alone rx ry"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, String program) {
    explorer(4).planting(fault).catches(program);
  }

  @Test
  void aReadThatOverlapsAnOlderCommitAborts() {
    Result result =
        explorer(4)
            .run(
                "rx ry | wx wy",
                script ->
                    script
                        .runUntil(2, step -> step.stores("x"))
                        .runThrough(1, step -> step.loads("x"))
                        .finish(2));
    assertTrue(result.always("1:abort 2:commit"));
  }
}
