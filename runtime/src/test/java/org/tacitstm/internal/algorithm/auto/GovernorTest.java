package org.tacitstm.internal.algorithm.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.locking.Usage;

/** The governor's choices, on a simulated clock and two simulated cores. */
class GovernorTest {
  private static final long MILLISECOND = 1_000_000;

  private final Map<Regime, Long> millis = new EnumMap<>(Regime.class);
  private Usage usage = Usage.NONE;
  private final Governor governor = new Governor(null, new LockForecast(() -> usage, 2), 0);
  private long now;
  private double commits;

  /** Rates are for each millisecond. That with locks depends on how long they have been used. */
  private void run(
      int length, double together, double turns, LongToDoubleFunction locking, long lockNanos) {
    for (int step = 0; step < length; step++) {
      Regime regime = governor.regime();
      long spent = millis.merge(regime, 1L, Long::sum);
      double rate =
          switch (regime) {
            case TOGETHER -> together;
            case TURNS -> turns;
            case LOCKING -> locking.applyAsDouble(spent);
          };
      commits += rate;
      if (regime == Regime.LOCKING) {
        long whole = (long) rate;
        usage = new Usage(2, usage.commits() + whole, usage.lockNanos() + whole * lockNanos);
      }
      now += MILLISECOND;
      governor.tick(now, true, () -> (long) commits);
    }
  }

  private long millisIn(Regime regime) {
    return millis.getOrDefault(regime, 0L);
  }

  @Test
  void tinyTransactionsTakeTurnsAndNeverMakeLockingTwins() {
    run(10_000, 10_000, 30_000, spent -> 5_000, 400);

    assertEquals(0, millisIn(Regime.LOCKING));
    assertTrue(millisIn(Regime.TURNS) > 9_000, millis::toString);
  }

  @Test
  void locksThatCouldWinAreGivenTimeToBeCompiled() {
    run(10_000, 10, 11, spent -> spent < 700 ? 2 : 20, 10_000);

    assertTrue(commits > 0.8 * 20 * 10_000, millis::toString);
  }

  @Test
  void locksThatCannotWinAreGivenUpAtOnce() {
    run(10_000, 4, 5, spent -> 1, 600_000);

    assertTrue(millisIn(Regime.LOCKING) > 0 && millisIn(Regime.LOCKING) < 50, millis::toString);
  }

  @Test
  void locksThatOnlySeemPromisingCostLittleInTheLongRun() {
    run(200_000, 10, 11, spent -> 2, 10_000);

    assertTrue(commits > 0.88 * 10 * 200_000, millis::toString);
  }

  @Test
  void aProgramThatChangesGetsLocksAfterAll() {
    run(5_000, 4, 5, spent -> 1, 600_000);
    run(30_000, 4, 5, spent -> 9, 1_000);

    assertTrue(millisIn(Regime.LOCKING) > 15_000, millis::toString);
  }
}
