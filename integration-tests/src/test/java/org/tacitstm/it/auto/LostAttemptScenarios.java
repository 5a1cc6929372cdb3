package org.tacitstm.it.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.committed;

import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Trace;

/** An attempt that has lost runs on for a while. What it reads meanwhile must never show. */
class LostAttemptScenarios {
  private static final int TORN = 100;
  private static final Trace INITIALIZATIONS = new Trace();

  private final Box left = new Box();
  private final Box right = new Box();
  private final Trace seen = new Trace();
  @Untracked private int attempts;
  @Untracked private int lastStored;

  /** Is 0 in any consistent state, and {@link #TORN} in the first attempt. */
  private int gap() {
    int first = left.value;
    overtakeOnce();
    return right.value - first;
  }

  @Untracked
  private void overtakeOnce() {
    if (attempts++ == 0) {
      Background.run(() -> committed(() -> right.value = left.value = TORN)).result();
    }
  }

  private static void assertZero(IntSupplier body) {
    assertEquals(0, Stm.atomic(body::getAsInt));
  }

  @AfterEach
  void theFirstAttemptWasOvertakenAndShowedNothing() {
    assertTrue(attempts > 1);
    assertEquals(0, seen.count("" + TORN));
    assertEquals(0, lastStored);
  }

  @Test
  void asAResult() {
    assertZero(this::gap);
  }

  @Test
  void asTheArgumentOfAnUntrackedCallSomeTwinsAway() {
    IntUnaryOperator lambda = value -> passOn(Math.abs(value));
    assertZero(() -> lambda.applyAsInt(gap()));
  }

  @Test
  void throughAMethodReference() {
    IntUnaryOperator reference = this::record;
    assertZero(() -> reference.applyAsInt(gap()));
  }

  private int passOn(int value) {
    return record(value);
  }

  @Untracked
  private int record(int value) {
    seen.add("" + value);
    return value;
  }

  @Test
  void inAnUntrackedField() {
    assertZero(() -> store(gap()));
  }

  private int store(int value) {
    if (value != 0) {
      lastStored = value;
    }
    return value;
  }

  @Test
  void byAStoreToANewObjectThatUntrackedCodeThenReads() {
    assertZero(
        () -> {
          int[] own = new int[1];
          own[0] = gap();
          return record(own[0]);
        });
  }

  @Test
  void byAConstructorsOwnStore() {
    assertZero(() -> record(new Box(gap()).value));
  }

  @Test
  void byAStoreToASharedObject() {
    Box shared = new Box();
    assertZero(
        () -> {
          int gap = gap();
          (gap == 0 ? new Box() : shared).value = gap;
          return record(gap);
        });
    assertEquals(0, shared.value);
  }

  @Test
  void afterALoop() {
    int[] ones = {1, 1, 1};
    assertZero(
        () -> {
          int gap = gap();
          int product = 1;
          int next = 0;
          do {
            product *= ones[next++];
          } while (next < ones.length);
          return record(gap * product);
        });
  }

  @Test
  void asTheResultOfANestedCallFromUntrackedCode() {
    assertZero(this::recordNested);
  }

  @Untracked
  private int recordNested() {
    return record(nestedGap());
  }

  @Atomic
  private int nestedGap() {
    return gap();
  }

  @Test
  void byALoopThatNeverEnds() {
    assertZero(() -> spinUnlessZero(gap()));
  }

  private static int spinUnlessZero(int value) {
    while (value != 0) {
      value |= 1;
    }
    return value;
  }

  @Test
  void byALoopOfLoadsThatNeverEnds() {
    Box one = new Box(1);
    assertZero(
        () -> {
          int gap = gap();
          while (gap != 0) {
            gap *= one.value;
          }
          return gap;
        });
  }

  @Test
  void byARecursionThatTakesForEver() {
    assertZero(() -> fork(gap()));
  }

  private static int fork(int depth) {
    return depth == 0 ? 0 : fork(depth - 1) + fork(depth - 1);
  }

  @Test
  void byAMutualRecursionThroughALambda() {
    assertZero(() -> ping(gap()));
  }

  private final IntUnaryOperator pong = this::ping;

  private int ping(int depth) {
    return depth == 0 ? 0 : pong.applyAsInt(depth - 1) + pong.applyAsInt(depth - 1);
  }

  @Test
  void byShortLoopsInCallsThatNestWithoutRecursion() {
    assertZero(() -> outermost(gap() / 2));
  }

  // No loop is long enough to check the gate by itself, but together they take 50^8 steps.
  private int outermost(int steps) {
    int sum = 0;
    for (int i = 0; i < steps; i++) {
      for (int j = 0; j < steps; j++) {
        sum += outer(steps);
      }
    }
    return sum;
  }

  private int outer(int steps) {
    int sum = 0;
    for (int i = 0; i < steps; i++) {
      for (int j = 0; j < steps; j++) {
        sum += inner(steps);
      }
    }
    return sum;
  }

  private int inner(int steps) {
    int sum = 0;
    for (int i = 0; i < steps; i++) {
      for (int j = 0; j < steps; j++) {
        sum += innermost(steps);
      }
    }
    return sum;
  }

  private int innermost(int steps) {
    int sum = 0;
    for (int i = 0; i < steps; i++) {
      for (int j = 0; j < steps; j++) {
        sum += left.value ^ sum;
      }
    }
    return sum;
  }

  @Test
  void byCallsThatEachSweepAnArray() {
    int[] cells = new int[1000];
    assertZero(
        () -> {
          int gap = gap();
          while (gap != sum(cells)) {
            gap |= 1;
          }
          return gap;
        });
  }

  private static int sum(int[] cells) {
    int sum = 0;
    for (int cell : cells) {
      sum += cell;
    }
    return sum;
  }

  static final class NeverNeeded {
    static {
      INITIALIZATIONS.add("NeverNeeded");
    }

    static int one() {
      return 1;
    }
  }

  @Test
  void byInitializingAClass() {
    assertZero(() -> gap() == 0 ? 0 : NeverNeeded.one());
    assertEquals(List.of(), INITIALIZATIONS.events());
  }

  @Test
  void asAnException() {
    int[] one = new int[1];
    assertZero(() -> elementOf(one, gap()));
  }

  private static int elementOf(int[] array, int index) {
    return array[index];
  }
}
