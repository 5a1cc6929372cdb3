package org.tacitstm.internal.algorithm;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.verification.driver.SmallAuto;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.sandbox.Fault;

/**
 * On AArch64 a plain store may show before the CAS that took its lock. No schedule of the explorer
 * has that reordering, so this checks that the fence against it is there.
 */
class StoreFenceTest {
  /** The second transaction takes the slow path of a hybrid, and AVSTM under tl2-avstm. */
  private static final String PROGRAM = "rx wx wy ; lost=40 rx wx wy";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lp",
        "norec",
        "tl2",
        "dstm",
        "dstm-visible",
        "avstm",
        "avstm-ss",
        "tl2-avstm",
        "hytm",
        "hytm2",
        "tle",
        "hynorec"
      })
  void aFencePartsEachAtomicUpdateFromTheStoresToFields(String algorithm) {
    Script script = Explorer.of(algorithm + ",locks=4,htm.lines=4").start(PROGRAM).finish(1);
    assertEquals(4, script.steps().stream().filter(s -> s.stores("x") || s.stores("y")).count());
    assertEquals(0, script.unfencedStores());
  }

  /** Its locks need none, since nobody reads what they cover without taking them. */
  @Test
  void autoHasOneAfterTakingTheGate() {
    Explorer auto = Explorer.driving(SmallAuto.mixed().driver());
    assertEquals(0, auto.start("rx wx wy").finish(1).unfencedStores());
    auto.planting(Fault.skipCall("sync.SequenceLock.take", "releaseFence"));
    assertEquals(2, auto.start("rx wx wy").finish(1).unfencedStores());
  }

  @Test
  void noticesAMissingFence() {
    Fault fault = Fault.skipCall("algorithm.nonblocking.WriteBack.store", "releaseFence");
    Script script = Explorer.of("dstm,locks=4").planting(fault).start(PROGRAM).finish(1);
    assertEquals(4, script.unfencedStores());
  }
}
