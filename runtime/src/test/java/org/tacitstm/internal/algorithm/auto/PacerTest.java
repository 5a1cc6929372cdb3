package org.tacitstm.internal.algorithm.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.sync.SequenceLock;

/** The clock and the rates are simulated. */
class PacerTest {
  private static final long MILLISECOND = 1_000_000;
  private static final int STEPS = 5_000;

  private final SequenceLock gate = new SequenceLock();
  private final Pacer pacer = new Pacer(gate);
  private final MethodProfile method = new MethodProfile();
  private long nowNanos = 1;

  private void step(int commits, int writes) {
    for (int i = 0; i < writes; i++) {
      gate.release(gate.acquire());
    }
    nowNanos += 1_000 * MILLISECOND / STEPS;
    pacer.report(commits, nowNanos);
  }

  /** Runs for a second at so many commits and writes a step. Returns the share spent in turns. */
  private double shareInTurns(int commitsTogether, int commitsInTurns, int writes) {
    int inTurns = 0;
    for (int step = 0; step < STEPS; step++) {
      boolean takingTurns = pacer.isTakingTurns();
      inTurns += takingTurns ? 1 : 0;
      step(takingTurns ? commitsInTurns : commitsTogether, writes);
    }
    return (double) inTurns / STEPS;
  }

  @Test
  void keepsToTheFasterWayAndFollowsAChange() {
    assertTrue(shareInTurns(300, 400, 100) > 0.95);
    shareInTurns(400, 300, 100);
    double trials = shareInTurns(400, 300, 100);
    assertTrue(trials > 0 && trials < 0.05, "share " + trials);
  }

  @Test
  void aWayThatStartsSlowlyHasTimeToProveItself() {
    int stepsInTurns = 0;
    for (int step = 0; step < STEPS; step++) {
      stepsInTurns = pacer.isTakingTurns() ? stepsInTurns + 1 : 0;
      step(stepsInTurns == 0 ? 300 : stepsInTurns < STEPS / 100 ? 270 : 400, 100);
      if (stepsInTurns > STEPS / 10) {
        return;
      }
    }
    fail("every trial of turns ended within its first 10 ms");
  }

  @Test
  void nobodyStandsByWhileWritesAreRare() {
    assertEquals(0, shareInTurns(300, 400, 10));
    shareInTurns(300, 400, 100);
    shareInTurns(300, 400, 10);
    assertEquals(0, shareInTurns(300, 400, 10));
  }

  private void assertTakesTheTurnBetween(MethodProfile waiting, int fromMillis, int toMillis) {
    long now = 0;
    while (pacer.hasTurn(1, method, now) && !pacer.hasTurn(2, waiting, now)) {
      now += MILLISECOND;
      assertTrue(now < toMillis * MILLISECOND);
    }
    assertTrue(now > fromMillis * MILLISECOND);
    assertFalse(pacer.hasTurn(1, method, now));
  }

  @Test
  void aTurnEndsEvenIfItsHolderStaysBusy() {
    assertTakesTheTurnBetween(method, 100, 300);
  }

  @Test
  void theNextTurnGoesToAnotherMethod() {
    MethodProfile other = new MethodProfile();
    for (long now = 0; pacer.hasTurn(1, method, now); now += MILLISECOND) {
      assertFalse(pacer.hasTurn(2, method, now));
      pacer.hasTurn(3, other, now);
    }
  }

  @Test
  void aMethodThatTheHolderDoesNotRunWaitsLess() {
    assertTakesTheTurnBetween(new MethodProfile(), 10, 50);
  }

  @Test
  void handOversWithinOneMethodDoNotProlongAnothersWait() {
    MethodProfile other = new MethodProfile();
    long now = 0;
    for (int thread = 2; pacer.hasTurn(thread, method, now); thread++) {
      if (pacer.hasTurn(1, other, now)) {
        break;
      }
      now += 3 * MILLISECOND;
      assertTrue(now < 50 * MILLISECOND);
    }
    assertTrue(now > 10 * MILLISECOND);
    assertTrue(pacer.hasTurn(1, other, now));
  }

  @Test
  void anotherMethodWaitsForAHolderThatLostItsCore() {
    MethodProfile other = new MethodProfile();
    assertTrue(pacer.hasTurn(1, method, 0));
    assertFalse(pacer.hasTurn(2, other, 5 * MILLISECOND));
    assertTrue(pacer.hasTurn(2, other, 11 * MILLISECOND));
  }

  @Test
  void napsLengthenWithTheSleepersUpToALimit() {
    int[] doublings = IntStream.range(0, 9).map(sleeper -> pacer.addSleeper()).toArray();
    assertArrayEquals(new int[] {4, 5, 5, 6, 6, 6, 6, 6, 6}, doublings);

    IntStream.range(0, 9).forEach(sleeper -> pacer.removeSleeper());
    assertEquals(4, pacer.addSleeper());
  }

  @Test
  void aTurnEndsWhenItsHolderIsGone() {
    assertTrue(pacer.hasTurn(1, method, 0));
    assertFalse(pacer.hasTurn(2, method, MILLISECOND));
    assertTrue(pacer.hasTurn(2, method, 3 * MILLISECOND));
  }
}
