package org.tacitstm.internal.algorithm.hybrid;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.verification.driver.TransactionDriver;
import org.tacitstm.verification.explorer.Explorer;

/** Setting x unlinks y, which ordinary code then uses. Spurious aborts mix the paths. */
class HybridPrivatizationTest {
  private static final int PREEMPTIONS = "deep".equals(System.getProperty("explore")) ? 2 : 1;
  private static final String LATE_WRITE = "wx ; plain ry ry | rx? wy";
  private static final String LATE_READ = "wx ; plain wy | rx? ry";

  @ParameterizedTest
  @ValueSource(
      strings = {"tle", "hynorec", "hynorec,htm.direct=true", "hytm,locks=4,privatization=safe"})
  void isSafeOnEveryPath(String variant) {
    explorer(variant).explore(LATE_WRITE, LATE_READ);
  }

  @Test
  void algorithm1NeedsHelp() {
    explorer("hytm,locks=4").catches(LATE_WRITE);
  }

  private static Explorer explorer(String variant) {
    String hardware = ",htm.lines=256,htm.attempts=1,htm.spurious=0.5,serialAfter=2";
    return Explorer.driving(TransactionDriver.factory(variant + hardware)).preemptions(PREEMPTIONS);
  }
}
