package org.tacitstm.it.semantics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Background.inParallel;
import static org.tacitstm.it.support.Transactions.committed;

import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.Stm;
import org.tacitstm.TransactionInterruptedException;
import org.tacitstm.TransactionTimeoutException;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.StaysRevocable;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions;
import org.tacitstm.it.support.Transactions.Action;

/** Waiting with {@code retry} and choosing with {@code orElse}. */
@ExtendWith(StaysRevocable.class)
class RetryScenarios {
  private static boolean staticFlag;

  private final Box gate = new Box();
  private final Box box = new Box();
  private final Trace trace = new Trace();
  private final Deque<String> first = new ArrayDeque<>();
  private final Deque<String> second = new ArrayDeque<>();
  private volatile boolean volatileFlag;

  @Atomic
  static <T> T take(Deque<T> queue) {
    if (queue.isEmpty()) {
      Stm.retry();
    }
    return queue.remove();
  }

  @Atomic
  void passGate() {
    trace.add("attempt");
    if (gate.value == 0) {
      Stm.retry();
    }
  }

  @Test
  void aWaiterIsUndoneAndRunsAgainWhenWhatItReadChanges() {
    Background<Void> waiter =
        Background.run(
            () ->
                committed(
                    () -> {
                      box.value++;
                      passGate();
                    }));
    waiter.awaitParked();
    assertEquals(0, Stm.atomic(() -> box.value));

    committed(() -> gate.value = 1);
    waiter.result();
    assertEquals(1, box.value);
  }

  @TestFactory
  Stream<DynamicTest> aWaiterIsWokenBy() {
    double[] doubles = new double[1];
    byte[] bytes = new byte[100];
    char[] letters = {'a'};
    Map<String, Integer> map = new HashMap<>();
    StringBuilder text = new StringBuilder();
    Box nested = new Box();
    Box both = new Box();
    Box reflected = new Box();
    return Stream.of(
        wokenBy("a static field", () -> staticFlag, () -> staticFlag = true),
        wokenBy("a volatile field", () -> volatileFlag, () -> volatileFlag = true),
        wokenBy("the sign of a zero", () -> 1 / doubles[0] < 0, () -> doubles[0] = -0.0),
        wokenBy("a new key", () -> map.containsKey("key"), () -> map.put("key", 1)),
        wokenBy("an append", () -> text.toString().equals("go"), () -> text.append("go")),
        wokenBy(
            "a bulk copy that a clone reads",
            () -> bytes.clone()[99] == 1,
            () -> System.arraycopy(new byte[] {1}, 0, bytes, 99, 1)),
        wokenBy(
            "an array that a string is made of",
            () -> new String(letters).equals("b"),
            () -> letters[0] = 'b'),
        wokenBy(
            "what only an undone scope read",
            () -> Stm.orElse(() -> nested.value == 1 || Transactions.<Boolean>retry(), () -> false),
            () -> nested.value = 1),
        wokenBy("what it read and then wrote", () -> both.value++ == 5, () -> both.value = 5),
        wokenBy(
            "a reflective write",
            () -> reflected.value == 1,
            () -> Box.class.getField("value").setInt(reflected, 1)));
  }

  private static DynamicTest wokenBy(String name, BooleanSupplier ready, Action change) {
    return dynamicTest(
        name,
        () -> {
          Background<Boolean> waiter =
              Background.call(
                  () -> Stm.atomic(() -> ready.getAsBoolean() || Transactions.<Boolean>retry()));
          waiter.awaitParked();
          committed(change);
          awaitThat("a wake-up", waiter::isDone);
          assertTrue(waiter.result());
        });
  }

  @Test
  void plainCodeCanEndAWaitOnAnAtomicOrAConcurrentMap() {
    AtomicBoolean flag = new AtomicBoolean();
    Map<String, String> map = new ConcurrentHashMap<>();
    Supplier<String> both =
        () -> flag.get() && map.containsKey("key") ? map.get("key") : Transactions.retry();
    Background<String> waiter = Background.call(() -> Stm.atomic(both)).awaitParked();
    flag.set(true);
    map.put("key", "value");
    awaitThat("a wake-up", waiter::isDone);
    assertEquals("value", waiter.result());
  }

  @Test
  void aWaiterSleepsThroughUnrelatedCommits() {
    Background<Void> waiter = Background.run(this::passGate).awaitParked();
    long parks = parks(waiter.thread());
    int attempts = trace.count("attempt");

    for (int i = 0; i < 50; i++) {
      committed(() -> box.value++);
      LockSupport.parkNanos(500_000);
    }

    // The first pause that was seen may have been one on the way to sleep.
    assertTrue(parks(waiter.thread()) - parks < 5, "It woke up again and again");
    assertTrue(trace.count("attempt") - attempts < 3, "It ran again and again");
    committed(() -> gate.value = 1);
    waiter.result();
  }

  @SuppressWarnings("deprecation") // JDK 17 has only getId.
  private static long parks(Thread thread) {
    return ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId()).getWaitedCount();
  }

  @Test
  void oneCommitWakesEveryWaiterThatItConcerns() {
    List<Background<Void>> waiters =
        Stream.generate(() -> Background.run(this::passGate).awaitParked()).limit(8).toList();
    committed(() -> gate.value = 1);
    awaitThat("every waiter", () -> waiters.stream().allMatch(Background::isDone));
    waiters.forEach(Background::result);
  }

  @Test
  void noWakeUpIsLostWhenThreadsTakeTurns() {
    inParallel(
        3,
        turn -> {
          for (int i = 0; i < 300; i++) {
            committed(
                () -> {
                  if (box.value++ % 3 != turn) {
                    Stm.retry();
                  }
                });
          }
        });
    assertEquals(900, box.value);
  }

  @Test
  void aBoundedQueueDeliversEveryItemOnce() {
    Deque<Integer> queue = new ArrayDeque<>();
    Set<Integer> received = ConcurrentHashMap.newKeySet();
    inParallel(
        4,
        thread -> {
          for (int i = 0; i < 300; i++) {
            int item = thread * 300 + i;
            if (thread < 2) {
              committed(() -> queue.add(queue.size() < 2 ? item : Transactions.<Integer>retry()));
            } else {
              received.add(take(queue));
            }
          }
        });
    assertEquals(600, received.size());
    assertTrue(queue.isEmpty());
  }

  @Atomic
  void writeThenWait(int wanted, Duration timeout) {
    box.value++;
    if (gate.value != wanted) {
      Stm.retry(timeout);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 40})
  void aTimedWaitRollsBackOnceItsTimeHasPassed(long millis) {
    Duration timeout = Duration.ofMillis(millis);
    long start = System.nanoTime();
    assertThrows(TransactionTimeoutException.class, () -> writeThenWait(1, timeout));
    assertTrue(System.nanoTime() - start >= timeout.toNanos());
    assertEquals(0, box.value);
    assertFalse(Stm.inTransaction());
  }

  @Test
  void theTimeOutCoversAllWaitsTogether() {
    Background<Void> waiter = Background.run(() -> writeThenWait(-1, Duration.ofMillis(150)));
    awaitThat(
        "the time-out, despite constant wake-ups",
        () -> {
          committed(() -> gate.value++);
          return waiter.isDone();
        });
    assertThrows(TransactionTimeoutException.class, waiter::result);
  }

  @Test
  void eachTransactionGetsItsOwnTime() {
    for (int i = 0; i < 2; i++) {
      aTimedWaitRollsBackOnceItsTimeHasPassed(20);
    }
  }

  @Test
  void aTimeOutTooLongForNanosecondsStillWaits() {
    Duration forever = Duration.ofSeconds(Long.MAX_VALUE);
    Background<Void> waiter = Background.run(() -> writeThenWait(1, forever)).awaitParked();
    committed(() -> gate.value = 1);
    waiter.result();
    assertEquals(1, box.value);
  }

  @Test
  void anInterruptEndsTheWaitAndLeavesTheFlagSet() {
    Background<Boolean> waiter =
        Background.call(
            () -> {
              Duration timeout = Duration.ofDays(1);
              assertThrows(TransactionInterruptedException.class, () -> writeThenWait(1, timeout));
              assertThrows(TransactionInterruptedException.class, this::passGate);
              return Thread.interrupted();
            });
    waiter.awaitParked().thread().interrupt();
    assertTrue(waiter.result());
    assertEquals(0, box.value);
  }

  @Test
  void aRetryThatNothingCouldWakeIsAnError() {
    assertThrows(IllegalStateException.class, () -> committed(Stm::retry));
    Action readsOnlyItsOwn =
        () -> {
          box.value = 1;
          if (new ArrayList<>().isEmpty()) {
            Stm.retry();
          }
        };
    assertThrows(IllegalStateException.class, () -> committed(readsOnlyItsOwn));
    assertEquals(0, box.value);
  }

  @Test
  void retryOutsideATransactionIsAnError() {
    assertThrows(IllegalStateException.class, Stm::retry);
    assertThrows(IllegalStateException.class, () -> Stm.retry(Duration.ofSeconds(1)));
  }

  @Test
  void noCatchOrFinallyBlockOfARetryingAttemptHasAnyEffect() {
    AtomicInteger effects = new AtomicInteger();
    Action swallowing =
        () -> {
          boolean passed = false;
          try {
            passGate();
            passed = true;
          } catch (Throwable swallowed) {
            box.value += 100;
            trace.add("caught");
            effects.incrementAndGet();
          } finally {
            box.value++;
            if (!passed) {
              effects.incrementAndGet();
            }
          }
        };
    Background<Void> waiter = Background.run(() -> committed(swallowing)).awaitParked();
    committed(() -> gate.value = 1);
    waiter.result();

    assertEquals(1, box.value);
    assertEquals(0, trace.count("caught"));
    assertEquals(0, effects.get());
  }

  @Test
  void reflectionDoesNotWrapARetry() throws Exception {
    Method passGate = RetryScenarios.class.getDeclaredMethod("passGate");
    Supplier<String> reflective =
        () -> {
          try {
            return "passed " + passGate.invoke(this);
          } catch (ReflectiveOperationException e) {
            return e.toString();
          }
        };
    assertEquals("second", Stm.atomic(() -> Stm.orElse(reflective, () -> "second")));
  }

  private String takeEither() {
    return Stm.atomic(() -> Stm.orElse(() -> take(first), () -> take(second)));
  }

  @Test
  void orElsePrefersItsFirstBranch() {
    first.add("first");
    second.add("second");
    assertEquals("first", takeEither());
    assertEquals("second", takeEither());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void orElseWaitsOnBothBranches(boolean fillFirst) {
    Background<String> waiter = Background.call(this::takeEither).awaitParked();
    committed(() -> (fillFirst ? first : second).add("item"));
    awaitThat("a wake-up", waiter::isDone);
    assertEquals("item", waiter.result());
  }

  @Test
  void orElseUndoesItsFirstBranchAlone() {
    Supplier<Integer> writesAndRetries =
        () -> {
          box.value = 1;
          gate.value = 2;
          return Transactions.retry();
        };
    int seen =
        Stm.atomic(
            () -> {
              gate.value = 1;
              return Stm.orElse(writesAndRetries, () -> 10 * gate.value + box.value);
            });
    assertEquals(10, seen);
    assertEquals(1, gate.value);
    assertEquals(0, box.value);
  }

  @Test
  void orElseNestsOnEitherSide() {
    Supplier<String> neither = () -> Stm.orElse(() -> take(first), () -> take(second));
    assertEquals(
        "last", Stm.atomic(() -> Stm.orElse(neither, () -> Stm.orElse(neither, () -> "last"))));
  }

  @Test
  void anExceptionInTheFirstBranchDoesNotRunTheSecond() {
    Supplier<Integer> failing =
        () -> {
          AtomicMethodScenarios.writeAndFail(box);
          return 0;
        };
    committed(() -> assertThrows(Rollback.class, () -> Stm.orElse(failing, () -> gate.value++)));
    assertEquals(0, box.value);
    assertEquals(0, gate.value);
  }

  @Test
  void aRetryAfterOrElseDoesNotGoBackToItsSecondBranch() {
    Action late =
        () -> {
          int branch = Stm.orElse(() -> 1 + box.value, () -> -1);
          if (branch > 0) {
            Stm.retry(Duration.ZERO);
          }
        };
    assertThrows(TransactionTimeoutException.class, () -> committed(late));
  }

  @Test
  void aTimeOutInTheFirstBranchStillLimitsTheWait() {
    Supplier<String> timed =
        () -> {
          writeThenWait(1, Duration.ofMillis(10));
          return "timed";
        };
    Background<String> waiter =
        Background.call(() -> Stm.atomic(() -> Stm.orElse(timed, () -> take(second))));
    awaitThat("the time-out", waiter::isDone);
    assertThrows(TransactionTimeoutException.class, waiter::result);
  }

  private volatile boolean waiting;

  @Untracked
  private void raiseFlagAsOrdinaryCode() {
    // The second attempt to get this far is the one that would sleep.
    if (trace.count("looked") == 2) {
      volatileFlag = true;
    }
  }

  @Test
  void aVolatileWriteJustAfterTheReadWakesATransactionThatRanAlone() {
    committed(
        () -> {
          waiting = true;
          if (waiting && !volatileFlag) {
            trace.add("looked");
            raiseFlagAsOrdinaryCode();
            Stm.retry(Duration.ofSeconds(5));
          }
        });
    assertEquals(2, trace.count("looked"));
  }
}
