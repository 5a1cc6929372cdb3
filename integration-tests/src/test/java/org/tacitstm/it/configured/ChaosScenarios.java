package org.tacitstm.it.configured;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions.Action;

/** Needs {@code chaos} above zero. Forced aborts make conflicts certain, on one thread. */
class ChaosScenarios {
  private static final int ROUNDS = 300;

  private final int[] cells = new int[10];
  private final Trace trace = new Trace();

  private void incrementAll() {
    for (int i = 0; i < cells.length; i++) {
      cells[i]++;
    }
  }

  private void repeat(Action action) {
    long aborts = Stm.statistics().aborts();
    for (int i = 0; i < ROUNDS; i++) {
      committed(action);
    }
    assertTrue(Stm.statistics().aborts() > aborts, "Nothing aborted");
    assertEquals(List.of(ROUNDS), IntStream.of(cells).distinct().boxed().toList());
  }

  @Test
  void noCatchOrFinallyBlockOfAnAbortedAttemptRuns() {
    repeat(
        () -> {
          boolean finished = false;
          try {
            incrementAll();
            finished = true;
          } catch (Throwable conflict) {
            trace.add("catch");
          } finally {
            if (!finished) {
              trace.add("finally");
            }
          }
        });
    assertEquals(List.of(), trace.events());
  }

  @Test
  void aConflictPassesThroughNestedScopesOrElseAndReflection() throws Exception {
    Method increment = ChaosScenarios.class.getDeclaredMethod("incrementAll");
    Supplier<Boolean> first =
        () -> {
          committed(() -> increment.invoke(this));
          return true;
        };
    repeat(() -> assertTrue(Stm.orElse(first, () -> false)));
  }

  @Untracked
  private static void callAndWrap(Runnable callback) {
    try {
      callback.run();
    } catch (Throwable thrown) {
      throw new CompletionException(thrown);
    }
  }

  @Test
  void untrackedCodeCannotTurnAConflictIntoAnException() {
    repeat(() -> callAndWrap(() -> committed(this::incrementAll)));
  }

  @Test
  void everyAttemptRunsEitherItsCommitHooksOrItsRollbackHooks() {
    repeat(
        () -> {
          Stm.afterRollback(() -> trace.add("rolled back"));
          Stm.afterCommit(() -> trace.add("committed"));
          trace.add("began");
          incrementAll();
        });
    assertEquals(ROUNDS, trace.count("committed"));
    assertEquals(trace.count("began") - ROUNDS, trace.count("rolled back"));
  }

  @Test
  void anEffectHappensOnce() {
    AtomicInteger effects = new AtomicInteger();
    repeat(
        () -> {
          incrementAll();
          effects.addAndGet(Math.min(cells[0], 1));
          rolledBack(this::incrementAll);
        });
    assertEquals(ROUNDS, effects.get());
  }

  @Untracked private Object lastLock;

  @Test
  void aMonitorIsFreeAfterAnAbortInsideIt() {
    repeat(
        () -> {
          if (lastLock != null && Thread.holdsLock(lastLock)) {
            trace.add("still held");
          }
          Object lock = new Object();
          lastLock = lock;
          synchronized (lock) {
            incrementAll();
          }
        });
    assertEquals(List.of(), trace.events());
  }

  @Test
  void aTransactionThatCanHardlyEverWinStillCommits() {
    int[] many = new int[5000];
    committed(() -> Arrays.setAll(many, i -> many[i] + 1));
    assertEquals(many.length, IntStream.of(many).sum());
  }

  private static final class Locked {
    private int value = 1;

    synchronized int value() {
      return value;
    }
  }

  @Test
  void anAbortAtTheEndOfASynchronizedMethodIsInvisible() {
    repeat(
        () -> {
          assertEquals(1, new Locked().value());
          incrementAll();
        });
  }

  @Test
  @SuppressWarnings("EmptyCatch") // It compiles to nearly what releases the monitor.
  void anEmptyCatchAtTheEndOfASynchronizedBlockDoesNotSwallowAnAbort() {
    repeat(
        () -> {
          Object lock = new Object();
          synchronized (lock) {
            try {
              incrementAll();
            } catch (Throwable ignored) {
            }
          }
        });
  }
}
