package org.tacitstm.it.lifecycle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.assertMentions;
import static org.tacitstm.it.support.Transactions.committed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.TransactionTimeoutException;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions;

/** Transactions that end by {@code retry}'s timeout, or by {@code Stm.setRollbackOnly}. */
class EndingScenarios {
  private static final Duration BRIEF = Duration.ofMillis(20);

  private final Box box = new Box();
  private final Box other = new Box();
  private final Trace trace = new Trace();
  private volatile int published;

  private int awaitBox(Duration timeout) {
    if (box.value == 0) {
      Stm.retry(timeout);
    }
    return box.value;
  }

  @Test
  void theTimeoutCountsTheTimeAwakeToo() {
    Background<Void> waiter =
        Background.run(
            () ->
                committed(
                    () -> {
                      if (other.value >= 0) {
                        Thread.sleep(5);
                        Stm.retry(BRIEF);
                      }
                    }));
    while (!waiter.isDone()) {
      committed(() -> other.value = (other.value + 1) & Integer.MAX_VALUE);
    }
    assertThrows(TransactionTimeoutException.class, waiter::result);
  }

  @Test
  void aTimeoutNeverComesEarly() {
    long start = System.nanoTime();
    assertThrows(TransactionTimeoutException.class, () -> Stm.atomic(() -> awaitBox(BRIEF)));
    assertTrue(System.nanoTime() - start >= BRIEF.toNanos());
  }

  @Test
  void aTimeoutThatIsNotPositiveEndsTheWaitAtOnce() {
    for (Duration timeout : List.of(Duration.ZERO, Duration.ofSeconds(Long.MIN_VALUE))) {
      assertThrows(TransactionTimeoutException.class, () -> Stm.atomic(() -> awaitBox(timeout)));
    }
  }

  @Test
  void aTimedRetryThatHasReadNothingTimesOut() {
    assertThrows(TransactionTimeoutException.class, () -> committed(() -> Stm.retry(BRIEF)));
  }

  @Test
  void theShorterTimeoutOfTwoBranchesHolds() {
    Supplier<Integer> brief = () -> awaitBox(BRIEF);
    Supplier<Integer> endless = () -> awaitBox(Duration.ofSeconds(Long.MAX_VALUE));
    assertThrows(TransactionTimeoutException.class, () -> Stm.orElse(brief, endless));
    assertThrows(TransactionTimeoutException.class, () -> Stm.orElse(endless, brief));
  }

  @Test
  void anAbandonedBranchTakesItsTimeoutWithIt() {
    Supplier<Integer> timed = () -> awaitBox(Duration.ZERO);
    Signal retried = new Signal();
    Background<Integer> waiter =
        Background.call(
            () ->
                Stm.atomic(
                    () -> {
                      int sum = Stm.orElse(() -> Stm.orElse(timed, timed), () -> 1);
                      try {
                        sum += Stm.orElse(timed, EndingScenarios::fail);
                      } catch (Rollback expected) {
                        sum++;
                      }
                      retried.give();
                      return other.value == 0 ? Transactions.<Integer>retry() : sum;
                    }));
    retried.await();
    new Signal().allowFor();
    committed(() -> other.value = 1);
    assertEquals(2, waiter.result());
  }

  private static int fail() {
    throw new Rollback();
  }

  @Atomic
  private List<String> declined() {
    box.value++;
    Stm.afterCommit(() -> trace.add("committed"));
    Stm.afterRollback(() -> trace.add("undone"));
    Stm.setRollbackOnly();
    published = 1;
    List<String> reasons = new ArrayList<>();
    reasons.add("at " + box.value);
    return reasons;
  }

  @Test
  void rollbackOnlyUndoesTheCallAndKeepsItsResult() {
    assertEquals(List.of("at 1"), declined());
    assertEquals(List.of(0, 0), List.of(box.value, published));
    assertEquals(0, trace.count("committed"));
    assertTrue(trace.count("undone") > 0);

    committed(() -> box.value = 5);
    assertEquals(5, box.value);
  }

  @Test
  void rollbackOnlyUndoesTheInnermostCallAlone() {
    committed(
        () -> {
          box.value = 10;
          other.value = declined().get(0).equals("at 11") ? 1 : -1;
          committed(() -> other.value++);
        });
    assertEquals(List.of(10, 2, 0), List.of(box.value, other.value, published));
    assertEquals(0, trace.count("committed"));
  }

  @Test
  void rollbackOnlyCoversLaterNestedCallsAndIrrevocableWork() {
    committed(
        () -> {
          Stm.setRollbackOnly();
          committed(() -> box.value++);
          Stm.becomeIrrevocable();
          other.value++;
          published = 1;
        });
    assertEquals(List.of(0, 0, 0), List.of(box.value, other.value, published));
  }

  @Atomic
  private int countDown(int level) {
    box.value += level;
    if (level == 2) {
      Stm.setRollbackOnly();
    }
    return level == 0 ? box.value : countDown(level - 1);
  }

  @Test
  void rollbackOnlyFindsItsLevelOfARecursion() {
    assertEquals(10, countDown(4));
    assertEquals(7, box.value);
  }

  @Atomic(commitOn = Rollback.class)
  private void declineAndThrow() {
    box.value++;
    Stm.setRollbackOnly();
    throw new Rollback();
  }

  @Test
  void rollbackOnlyOverrulesCommitOn() {
    assertThrows(Rollback.class, this::declineAndThrow);
    committed(() -> assertThrows(Rollback.class, this::declineAndThrow));
    assertEquals(0, box.value);
  }

  @Test
  void rollbackOnlyEndsWithItsAttempt() {
    Signal retried = new Signal();
    Background<Void> waiter =
        Background.run(
            () ->
                committed(
                    () -> {
                      if (box.value == 0) {
                        Stm.setRollbackOnly();
                        retried.give();
                        Stm.retry();
                      }
                      other.value = 1;
                    }));
    retried.await();
    committed(() -> box.value = 1);
    waiter.result();
    assertEquals(1, other.value);
  }

  @Test
  void aRollbackOnlyResultIsConsistent() {
    Background.race(
        2000,
        () -> committed(() -> other.value = ++box.value),
        () -> {
          int difference =
              Stm.atomic(
                  () -> {
                    Stm.setRollbackOnly();
                    return box.value - other.value;
                  });
          assertEquals(0, difference);
        });
  }

  @Test
  void rollbackOnlyNeedsATransaction() {
    assertMentions(
        assertThrows(IllegalStateException.class, Stm::setRollbackOnly), "setRollbackOnly");
  }
}
