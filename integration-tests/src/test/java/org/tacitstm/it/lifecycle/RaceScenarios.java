package org.tacitstm.it.lifecycle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;

/** Runs with {@code check=races}. */
@SuppressWarnings({"NonAtomicVolatileUpdate", "JdkObsolete"})
class RaceScenarios {
  private static final int QUIET_ROUNDS = 200;

  private static long sharedTotal;

  private final PrintStream originalError = System.err;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final long[] cells = new long[4];

  private volatile long published;
  @Untracked private long untracked;
  private Box slot = new Box();
  private volatile boolean finished;

  static final class Account {
    long balance;

    @Atomic
    void deposit() {
      balance++;
    }

    synchronized void withdraw() {
      balance--;
    }
  }

  @BeforeEach
  void catchWarnings() {
    System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
  }

  @AfterEach
  void stopCatching() {
    System.setErr(originalError);
  }

  private String warnings() {
    return printed.toString(StandardCharsets.UTF_8);
  }

  private String raceBetween(Runnable transaction, Runnable ordinary) {
    Background<Void> writer =
        Background.run(
            () -> {
              while (!finished) {
                ordinary.run();
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
              }
            });
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (printed.size() == 0 && System.nanoTime() - deadline < 0) {
      transaction.run();
    }
    finished = true;
    writer.result();
    return warnings();
  }

  private static void assertMatches(String pattern, String warning) {
    assertTrue(warning.matches("(?s).*" + pattern + ".*"), warning);
  }

  @Test
  void aFieldLeftUnderALockIsNamedWithBothLines() {
    Account account = new Account();
    String warning = raceBetween(account::deposit, account::withdraw);
    String line = "\\(RaceScenarios.java:\\d+\\)";
    assertMatches("race on \\S+Account.balance: ", warning);
    assertMatches("using it at \\S+Account.deposit" + line, warning);
    assertMatches("probably at \\S+Account.withdraw" + line + "\\.", warning);
    assertEquals(1, warning.lines().count(), warning);
  }

  @Test
  void aStaticFieldThatTransactionsOnlyRead() {
    assertMatches(
        "race on \\S+RaceScenarios.sharedTotal",
        raceBetween(() -> Stm.atomic(() -> sharedTotal), () -> sharedTotal++));
  }

  @Test
  void anArrayIsNamedAfterItsField() {
    assertMatches(
        "race on an element of \\S+RaceScenarios.cells",
        raceBetween(() -> Stm.atomic(() -> cells[2]++), () -> cells[2]++));
  }

  @Test
  void aCollectionIsBlamedOnTheUsersLine() {
    Map<String, Integer> counts = new HashMap<>(Map.of("key", 1));
    String warning =
        raceBetween(
            () -> Stm.atomic(() -> counts.get("key")), () -> counts.merge("key", 1, Integer::sum));
    assertMatches("race on java.util.HashMap\\S+ .* using it at \\S+RaceScenarios.java", warning);
  }

  private void assertQuiet(Runnable... steps) {
    for (Runnable step : steps) {
      step.run();
    }
    Runnable[] paced = new Runnable[steps.length];
    for (int i = 0; i < steps.length; i++) {
      Runnable step = steps[i];
      paced[i] =
          () -> {
            step.run();
            LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(100));
          };
    }
    Background.race(QUIET_ROUNDS, paced);
    assertFalse(warnings().contains("race on"), warnings());
  }

  @Test
  void dataThatIsMeantForOrdinaryThreadsRaisesNoAlarm() {
    Map<Integer, Long> map = new ConcurrentHashMap<>();
    AtomicLong counter = new AtomicLong();
    VarHandle element = MethodHandles.arrayElementVarHandle(long[].class);
    assertQuiet(
        () ->
            Stm.atomic(
                () ->
                    published
                        + untracked
                        + counter.get()
                        + map.getOrDefault(0, 0L)
                        + map.getOrDefault(1, 0L)
                        + (long) element.getVolatile(cells, 0)),
        () -> {
          published++;
          untracked++;
          map.put(0, counter.incrementAndGet());
          if (map.remove(1) == null) {
            map.put(1, 1L);
          }
          element.setVolatile(cells, 0, published);
        });
  }

  @Test
  void otherTransactionsRaiseNoAlarm() {
    Account account = new Account();
    Runnable undone =
        () ->
            Stm.atomic(
                () -> {
                  account.balance = -1;
                  Stm.setRollbackOnly();
                });
    assertQuiet(account::deposit, account::deposit, undone);
  }

  @Test
  void privatizedDataRaisesNoAlarm() {
    Box box = slot;
    assertQuiet(
        () -> Stm.atomic(() -> slot == null ? 0 : slot.value),
        () -> {
          Stm.atomic(() -> slot = null);
          for (int i = 0; i < 1000; i++) {
            box.value++;
            Thread.onSpinWait();
          }
          Stm.atomic(() -> slot = box);
        });
  }

  @Test
  void aLockThatTheTransactionTakesTooRaisesNoAlarm() {
    Vector<Long> vector = new Vector<>();
    vector.add(0L);
    assertQuiet(() -> Stm.atomic(() -> vector.get(0)), () -> vector.set(0, published++));
  }
}
