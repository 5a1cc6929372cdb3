package org.tacitstm.internal.algorithm.nonblocking.dstm;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Fault;

class InvisibleReadsTest extends DstmExploration {
  private static final String INVISIBLE = "algorithm.nonblocking.dstm.InvisibleSpeculation.";

  InvisibleReadsTest() {
    super(Dstm.Reads.INVISIBLE, "dstm");
  }

  static List<Arguments> faults() {
    return List.of(
        arguments(Fault.skipCall(SPECULATION + "commit", "validate"), "rx wy | ry wx"),
        arguments(Fault.skipCall(INVISIBLE + "recordAndValidate", "validate"), "rx ry | wx wy"),
        arguments(Fault.skipThrow(INVISIBLE + "claim"), "rx wx | rx wx"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, String program) {
    explorer(4).planting(fault).catches(program);
  }

  @Test
  void takingASlotThatWasReadDoesNotInvalidateTheRead() {
    checkRepair(
        explorer(4),
        "rx wx",
        script -> {},
        "1:commit",
        Fault.replaceCall(INVISIBLE + "claim", "entryOf", -1),
        Fault.skipCall(INVISIBLE + "validate", "isSelf"));
  }

  @Test
  void readsChangeNoSharedMemory() {
    explorer(4)
        .run(
            "rx ry rz",
            s -> assertFalse(s.finish(1).steps().stream().anyMatch(t -> t.type().isUpdate())));
  }

  @Test
  void anAbortedOwnerCannotMakeASlotLookUnchanged() {
    Result result = takeSlotBack(explorer(2));
    assertTrue(result.always("1:abort 2:rx=0 2:abort 3:commit"));

    Explorer faulty = explorer(2).planting(Fault.skipCall(SPECULATION + "acquire", "requireLive"));
    assertThrows(Violation.class, () -> takeSlotBack(faulty));
  }

  // x and z share a slot.
  private static Result takeSlotBack(Explorer explorer) {
    return explorer.run(
        "wx wz | rx ry | wx wy",
        script -> script.runOperations(1, 1).runOperations(2, 1).finish(3).finish(1));
  }
}
