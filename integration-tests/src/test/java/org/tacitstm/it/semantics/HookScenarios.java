package org.tacitstm.it.semantics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.StaysRevocable;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions;
import org.tacitstm.it.support.Transactions.Action;

/** {@code afterCommit} and {@code afterRollback}. */
@ExtendWith(StaysRevocable.class)
class HookScenarios {
  private final Box box = new Box();
  private final Trace trace = new Trace();

  private Runnable note(String name) {
    return () -> trace.add(Stm.inTransaction() ? name + " in a transaction" : name);
  }

  @Test
  void commitHooksRunOnceInOrderAfterTheOutermostCommit() {
    committed(
        () -> {
          Stm.afterCommit(() -> trace.add("saw " + box.value));
          committed(() -> Stm.afterCommit(note("nested")));
          rolledBack(() -> Stm.afterCommit(note("undone")));
          Stm.afterCommit(note("last"));
          box.value = 1;
        });
    assertEquals(List.of("saw 1", "nested", "last"), trace.events());
  }

  @Test
  void rollbackHooksRunInReverseOrderAfterTheUndo() {
    rolledBack(
        () -> {
          box.value = 1;
          Stm.afterRollback(() -> trace.add("saw " + box.value));
          committed(() -> Stm.afterRollback(note("nested")));
          Stm.afterCommit(note("committed"));
          Stm.afterRollback(note("last"));
        });
    List<String> events = trace.events();
    assertEquals(
        List.of("last", "nested", "saw 0"), events.subList(events.size() - 3, events.size()));
    assertEquals(0, trace.count("committed"));
  }

  /** Registers a hook as code that takes a resource would, so that the two can be counted. */
  private void acquire(String name) {
    Stm.afterRollback(note("release " + name));
    trace.add("acquire " + name);
  }

  private int held(String name) {
    return trace.count("acquire " + name) - trace.count("release " + name);
  }

  @Test
  void anUndoneScopeRunsItsRollbackHooksAlthoughTheTransactionCommits() {
    committed(
        () -> {
          acquire("outer");
          rolledBack(() -> acquire("inner"));
          Stm.orElse(
              () -> {
                acquire("first");
                return Transactions.retry();
              },
              () -> box.value++);
        });
    assertEquals(List.of(1, 0, 0), List.of(held("outer"), held("inner"), held("first")));
  }

  @Test
  void anAttemptThatWaitsRunsItsRollbackHooksBeforeItSleeps() {
    Action waiting =
        () -> {
          acquire("resource");
          Stm.afterCommit(note("committed"));
          if (box.value == 0) {
            Stm.retry();
          }
        };
    Background<Void> waiter = Background.run(() -> committed(waiting)).awaitParked();
    awaitThat("the release", () -> trace.count("acquire resource") > 0 && held("resource") == 0);
    committed(() -> box.value = 1);
    waiter.result();

    assertEquals(1, held("resource"));
    assertEquals(1, trace.count("committed"));
  }

  @Test
  void aRollbackHookThatRunsATransactionDoesNotDisturbTheWait() {
    Box releases = new Box();
    Action waiting =
        () -> {
          Stm.afterRollback(() -> committed(() -> releases.value++));
          if (box.value == 0) {
            Stm.retry();
          }
        };
    Background<Void> waiter = Background.run(() -> committed(waiting)).awaitParked();
    awaitThat("the hook", () -> Stm.atomic(() -> releases.value) > 0);
    committed(() -> box.value = 1);
    awaitThat("a wake-up", waiter::isDone);
    waiter.result();
  }

  @Test
  void aFailingCommitHookIsReportedAndStopsNothing() {
    RuntimeException failure = new IllegalStateException("from a hook");
    List<Throwable> reported = new ArrayList<>();
    Background.run(
            () -> {
              Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> reported.add(e));
              committed(
                  () -> {
                    box.value++;
                    Stm.afterCommit(note("first"));
                    Stm.afterCommit(throwing(failure));
                    Stm.afterCommit(note("third"));
                  });
              committed(() -> box.value++);
            })
        .result();

    assertEquals(List.of("first", "third"), trace.events());
    assertEquals(List.of(failure), reported);
    assertEquals(2, box.value);
  }

  @Test
  void aFailingRollbackHookDoesNotReplaceTheException() {
    RuntimeException failure = new IllegalStateException("from a hook");
    Set<Throwable> reported = new HashSet<>();
    Background.run(
            () -> {
              Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> reported.add(e));
              rolledBack(
                  () -> {
                    acquire("resource");
                    Stm.afterRollback(throwing(failure));
                  });
            })
        .result();

    assertEquals(0, held("resource"));
    assertEquals(Set.of(failure), reported);
  }

  private static Runnable throwing(RuntimeException failure) {
    return () -> {
      throw failure;
    };
  }

  @Test
  void aHookCanRunATransactionWithHooksOfItsOwn() {
    Action inner =
        () -> {
          box.value *= 10;
          Stm.afterCommit(note("inner"));
        };
    int result =
        Stm.atomic(
            () -> {
              Stm.afterCommit(() -> committed(inner));
              Stm.afterCommit(note("outer"));
              return ++box.value;
            });
    assertEquals(1, result);
    assertEquals(10, box.value);
    assertEquals(List.of("inner", "outer"), trace.events());
  }

  @Test
  void aCommitHookCanWaitForAnotherThreadsTransaction() {
    committed(
        () -> {
          box.value++;
          Stm.afterCommit(() -> Background.run(() -> committed(() -> box.value++)).result());
        });
    assertEquals(2, box.value);
  }

  @Test
  void aRollbackHookSeesTheNewObjectsThatItCaptured() {
    rolledBack(
        () -> {
          List<String> opened = new ArrayList<>();
          opened.add("file");
          Stm.afterRollback(() -> opened.forEach(trace::add));
        });
    assertEquals(Set.of("file"), Set.copyOf(trace.events()));
  }

  @Atomic(commitOn = Rollback.class)
  void commitByException() {
    Stm.afterCommit(note("committed"));
    throw new Rollback();
  }

  @Test
  void anExceptionThatCommitsRunsTheCommitHooks() {
    assertThrows(Rollback.class, this::commitByException);
    assertEquals(List.of("committed"), trace.events());
  }

  @Test
  void aHookNeedsATransactionAndABody() {
    assertThrows(IllegalStateException.class, () -> Stm.afterCommit(note("never")));
    assertThrows(IllegalStateException.class, () -> Stm.afterRollback(note("never")));
    assertThrows(NullPointerException.class, () -> committed(() -> Stm.afterCommit(null)));
    assertThrows(NullPointerException.class, () -> committed(() -> Stm.afterRollback(null)));
    assertEquals(List.of(), trace.events());
  }
}
