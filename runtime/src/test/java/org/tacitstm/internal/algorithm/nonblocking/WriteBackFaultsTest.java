package org.tacitstm.internal.algorithm.nonblocking;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.nonblocking.dstm.ContentionManager;
import org.tacitstm.internal.algorithm.nonblocking.dstm.Dstm;
import org.tacitstm.internal.sync.Slots;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Fault;

/** Each part of the non-blocking write-back is needed, and the explorer notices its absence. */
class WriteBackFaultsTest {
  private static final String PACKAGE = "algorithm.nonblocking.";

  private static Explorer explorer() {
    return Explorer.of(
            () ->
                new Dstm(
                    Dstm.Reads.INVISIBLE,
                    new Slots(4),
                    ContentionManager.AGGRESSIVE,
                    NonBlockingExploration.impatient(),
                    ReadLimit.DEFAULT))
        .preemptions(2);
  }

  static List<Arguments> faults() {
    return List.of(
        arguments(Fault.skipCall(PACKAGE + "WriteBack.store", "storeLatest"), "wx | rx wx"),
        arguments(Fault.skipCall(PACKAGE + "WriteBack.store", "handOver"), "wx | rx wx ; rx"),
        arguments(Fault.skipCall(PACKAGE + "CommittedValues.overtake", "list"), "wx | rx rx"),
        arguments(
            Fault.skipCall(PACKAGE + "CommittedValues.overtake", "handOver"),
            "wx | rx wx | rx rx"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, String program) {
    explorer().planting(fault).catches(program);
  }

  @Test
  void puttingAFieldRightNeedsItsFence() {
    Fault fault = Fault.skipCall(PACKAGE + "Overlay$Cell.storeLatest", "fullFence");
    explorer().preemptions(3).totalStoreOrder().planting(fault).catches("wx | rx wx");
  }

  @ParameterizedTest
  @MethodSource("blockingArguments")
  void theFreezeTestNoticesWaiting(String arguments) {
    Violation violation =
        assertThrows(Violation.class, () -> Explorer.of(arguments).freezeAtEveryStep("wx | rx wx"));
    assertTrue(violation.getMessage().contains("could not commit"), violation::getMessage);
  }

  static List<String> blockingArguments() {
    return List.of("dstm,locks=4", "avstm,locks=4", "tl2,locks=4,serialAfter=never");
  }
}
