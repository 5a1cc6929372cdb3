package org.tacitstm.it.nonblocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;

/** Two fields are always equal, but each scenario's first attempt sees them one apart. */
class InconsistentViewScenarios {
  @Untracked private static boolean initialized;

  private int first;
  private int second;

  @Untracked private int widestGap;

  private final Rival rival = new Rival(() -> second = ++first);

  @AfterEach
  void theViewWasInconsistent() {
    assertEquals(1, widestGap);
  }

  @Test
  void anExceptionIsDiscarded() {
    assertEquals(7, Stm.atomic(() -> 7 / (1 - gap())));
  }

  @Test
  void aLoopThatReadsNothingIsStopped() {
    assertEquals(0, countToZero());
  }

  @Test
  void aRecursionThatNeverBranchesBackIsStopped() {
    assertEquals(1, Stm.atomic(() -> leaves(100 * gap())));
  }

  @Test
  void untrackedCodeIsNotEntered() {
    assertEquals(0, Stm.atomic(() -> spinUnlessZero(gap())));
  }

  @Test
  void noInitializerRuns() {
    assertEquals(0, Stm.atomic(() -> gap() == 0 ? 0 : Unreachable.value));
    assertFalse(initialized);
  }

  @Test
  void aResultIsDiscarded() {
    assertEquals(0, atomicGap());
  }

  @Atomic
  private int atomicGap() {
    return gap();
  }

  @Atomic
  private int countToZero() {
    int rest = gap();
    while (rest != 0) {
      rest += 2;
    }
    return rest;
  }

  private int gap() {
    int before = first;
    rival.meet();
    int gap = second - before;
    widestGap |= gap;
    return gap;
  }

  private static int leaves(int depth) {
    return depth == 0 ? 1 : leaves(depth - 1) + leaves(depth - 1);
  }

  @Untracked
  private static int spinUnlessZero(int gap) {
    while (gap != 0) {
      Thread.onSpinWait();
    }
    return gap;
  }

  private static final class Unreachable {
    static int value = 1;

    static {
      initialized = true;
    }
  }
}
