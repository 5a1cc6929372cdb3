package org.tacitstm.internal.algorithm.hybrid;

import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.tacitstm.verification.sandbox.Fault.skipCall;
import static org.tacitstm.verification.sandbox.Fault.skipThrow;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.verification.sandbox.Fault;

/** Shows that the exploration can fail: it notices a step missing from any of the parts. */
class PlantedFaultTest {
  private static final String FAST_WRITER = "lost=2 rx ry | wx wy";

  static List<Arguments> faults() {
    return List.of(
        arguments(
            "tle", skipCall("algorithm.hybrid.htm.Directory.track", "evict"), "rx wx | rx wx"),
        arguments(
            "tle",
            skipThrow("algorithm.hybrid.htm.HardwareTransaction.requireValid"),
            "rx ry | wx wy"),
        arguments(
            "tle",
            skipCall("algorithm.hybrid.htm.Directory.evictHolder", "isCommitting"),
            "rx ry | wx wy"),
        arguments(
            "tle",
            skipCall("algorithm.hybrid.htm.Directory.beginDirectWrite", "evictAll"),
            "rx wx | lost=1 rx wx"),
        arguments(
            "hytm",
            skipCall("algorithm.hybrid.htm.Directory.beforeDirectRead", "evictAll"),
            FAST_WRITER),
        arguments(
            "tle",
            skipThrow("algorithm.hybrid.HybridSpeculation.requireGateUnchanged"),
            "rx ry | alone wx wy"),
        arguments(
            "tle",
            skipCall("algorithm.hybrid.Hybrid.awaitCommits", "awaitOccupants"),
            "wx wy | alone rx ry"),
        arguments(
            "tle",
            skipCall("algorithm.hybrid.tle.LockedPath.release", "unlock"),
            "lost=1 wx | lost=1 wx"),
        arguments(
            "hytm",
            skipCall("algorithm.hybrid.hytm.Hytm$LockCheckingPath.confirmRead", "requireFree"),
            "rx ry | lost=1 wx wy"),
        arguments(
            "hytm",
            skipCall("algorithm.hybrid.hytm.Hytm$LockCheckingPath.claim", "storeWord"),
            FAST_WRITER),
        arguments(
            "hytm",
            skipCall("algorithm.hybrid.hytm.ValidatingPath.confirmRead", "validate"),
            FAST_WRITER),
        arguments(
            "hytm,htm.direct=true",
            skipCall("algorithm.hybrid.hytm.Hytm$TouchingPath.lock", "touch"),
            "rx wy | lost=1 ry wx"),
        arguments(
            "hytm2",
            skipCall("algorithm.hybrid.hytm.Hytm2$VersioningPath.claim", "storeWord"),
            FAST_WRITER),
        arguments(
            "hytm2",
            skipCall("algorithm.hybrid.hytm.ValidatingPath.commitWrites", "validate"),
            "rx wy | lost=1 ry wx"),
        arguments(
            "hynorec",
            skipCall("algorithm.hybrid.hynorec.NotifyingPath.advanceGsl", "storeWord"),
            FAST_WRITER),
        arguments(
            "hynorec,htm.direct=true",
            skipCall("algorithm.hybrid.hynorec.NotifyingPath.advanceGsl", "addToWordDirectly"),
            FAST_WRITER),
        arguments(
            "hynorec",
            skipCall("algorithm.hybrid.hynorec.ValueCheckingPath.commit", "validate"),
            "rx wy | lost=1 ry wx"),
        // As in the paper, a slow reader does not keep out the uninstrumented path.
        arguments(
            "hytm2,htm.threePath=true",
            skipCall("algorithm.hybrid.HybridSpeculation.begin", "getAndAddWord"),
            FAST_WRITER));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("faults")
  void isCaught(String variant, Fault fault, String program) {
    Placement.APART.explorer(variant, fault).preemptions(2).catches(program);
  }

  @Test
  void aLineTakenDuringADirectWriteIsCaught() {
    Fault fault = skipThrow("algorithm.hybrid.htm.HardwareTransaction.request").only(1);
    Placement.APART.explorer("tle", fault).preemptions(3).catches("rx wx | lost=1 rx wx");
  }
}
