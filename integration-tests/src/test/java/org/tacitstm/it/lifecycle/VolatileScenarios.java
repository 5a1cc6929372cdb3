package org.tacitstm.it.lifecycle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.lifecycle.Signal.onAnotherThread;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;
import static org.tacitstm.it.support.Transactions.whyIrrevocable;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions;
import org.tacitstm.it.support.Transactions.Action;

/** What ordinary threads see of a transaction's volatile writes, and what becomes of their own. */
@SuppressWarnings("NonAtomicVolatileUpdate")
class VolatileScenarios {
  private final Gauge gauge = new Gauge();

  static final class Gauge implements Cloneable {
    volatile int level;
    volatile long version;
    volatile boolean answered;
    volatile Object owner;

    Gauge copy() throws CloneNotSupportedException {
      return (Gauge) clone();
    }
  }

  @Untracked
  private int levelOutside() {
    return Background.call(() -> gauge.level).result();
  }

  @TestFactory
  Stream<DynamicTest> aWriteIsHiddenUntilTheCommit() throws ReflectiveOperationException {
    VarHandle handle = MethodHandles.lookup().findVarHandle(Gauge.class, "level", int.class);
    Field field = Gauge.class.getDeclaredField("level");
    var updater = AtomicIntegerFieldUpdater.newUpdater(Gauge.class, "level");
    return Stream.of(
            List.<Object>of("assigned", (Action) () -> gauge.level = 1),
            List.<Object>of("nested", (Action) () -> committed(() -> gauge.level = 1)),
            List.<Object>of("by reflection", (Action) () -> field.setInt(gauge, 1)),
            List.<Object>of("by set", (Action) () -> handle.set(gauge, 1)),
            List.<Object>of("by setRelease", (Action) () -> handle.setRelease(gauge, 1)),
            List.<Object>of("by setVolatile", (Action) () -> handle.setVolatile(gauge, 1)))
        .map(
            way ->
                dynamicTest(
                    (String) way.get(0),
                    () -> {
                      gauge.level = 0;
                      committed(
                          () -> {
                            ((Action) way.get(1)).run();
                            assertEquals(0, levelOutside());
                            assertEquals(1, gauge.level);
                            assertEquals(1, field.getInt(gauge));
                            assertEquals(1, (int) handle.getVolatile(gauge));
                            assertEquals(1, updater.get(gauge));
                            assertEquals(1, gauge.copy().level);
                          });
                      assertEquals(1, gauge.level);
                    }));
  }

  @Test
  void anOrderedWriteToAnElementIsMadeOnlyOnceAndErasesNothing() {
    VarHandle element = MethodHandles.arrayElementVarHandle(int[].class);
    int[] flags = new int[2];
    rolledBack(
        () -> {
          element.setVolatile(flags, 0, 1);
          element.setVolatile(flags, 1, 1);
          assertTrue(whyIrrevocable().isPresent());
          onAnotherThread(() -> element.setVolatile(flags, 1, 7));
        });
    assertEquals(List.of(0, 7), List.of(flags[0], flags[1]));
  }

  @Test
  void anUndoKeepsAnOrdinaryThreadsWrite() {
    rolledBack(
        () -> {
          gauge.level = 1;
          onAnotherThread(() -> gauge.level = 7);
        });
    assertEquals(7, gauge.level);
  }

  @Test
  void anIrrevocableWriteIsSeenAtOnceAndUndoneUnlessOverwritten() {
    rolledBack(
        () -> {
          gauge.owner = "undone";
          Stm.becomeIrrevocable();
          gauge.level = 1;
          assertEquals(1, levelOutside());
          rolledBack(() -> gauge.level = 2);
          assertEquals(1, levelOutside());
          committed(() -> gauge.version = 3);
          onAnotherThread(() -> gauge.level = 7);
        });
    assertEquals("7 0 null", gauge.level + " " + gauge.version + " " + gauge.owner);
  }

  @Test
  void anUndoReturnsToAnOrdinaryWriteBetweenTwoOfItsOwn() {
    rolledBack(
        () -> {
          Stm.becomeIrrevocable();
          gauge.level = 1;
          onAnotherThread(() -> gauge.level = 7);
          committed(() -> gauge.level = 2);
        });
    assertEquals(7, gauge.level);
  }

  @Test
  void aNestedScopeIsUndoneToItsParentsHiddenWrite() {
    committed(
        () -> {
          gauge.level = 1;
          rolledBack(
              () -> {
                committed(() -> gauge.level = 2);
                gauge.version = 2;
              });
          assertEquals(1, gauge.level);
          int unused = Stm.orElse(() -> gauge.level++ + Transactions.<Integer>retry(), () -> 0);
        });
    assertEquals("1 0", gauge.level + " " + gauge.version);
  }

  @Test
  void aSleepersWriteIsNeverSeenAndWakesNobody() {
    Trace trace = new Trace();
    Action waiting =
        () ->
            committed(
                () -> {
                  gauge.level++;
                  trace.add("saw " + levelOutside() + " " + gauge.answered);
                  if (!gauge.answered) {
                    Stm.retry();
                  }
                });
    Background<Void> first = Background.run(waiting);
    Background<Void> second = Background.run(waiting);
    awaitThat("both to retry", () -> trace.count("saw 0 false") >= 4);
    new Signal().allowFor();
    assertTrue(trace.events().size() < 40, trace.events()::toString);
    assertEquals(0, trace.count("saw 1 false"));
    gauge.answered = true;
    first.result();
    second.result();
    assertEquals(2, gauge.level);
  }

  @Test
  void aVersionThatBracketsOtherWritesStillDoes() {
    Background.race(
        20_000,
        () ->
            Stm.atomic(
                () -> {
                  gauge.version++;
                  gauge.level++;
                  gauge.version++;
                }),
        () -> {
          long before = gauge.version;
          int level = gauge.level;
          if (before % 2 == 0 && gauge.version == before) {
            assertEquals(before / 2, level);
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> aTransactionCanPollForAnOrdinaryThreadsAnswer() {
    AtomicBoolean atomic = new AtomicBoolean();
    Queue<String> queue = new LinkedBlockingQueue<>();
    return Stream.of(
        handshake("in another field", () -> gauge.answered = true, () -> gauge.answered),
        handshake("in the same field", () -> gauge.level = 0, () -> gauge.level == 0),
        handshake("in an atomic", () -> atomic.set(true), atomic::get),
        handshake("in a queue", () -> queue.add(""), () -> queue.peek() != null));
  }

  private DynamicTest handshake(String name, Runnable answer, BooleanSupplier isAnswered) {
    return dynamicTest(
        name,
        () -> {
          gauge.level = 0;
          Background<Void> other =
              Background.run(
                  () -> {
                    awaitThat("the request", () -> gauge.level == 1);
                    answer.run();
                  });
          committed(
              () -> {
                gauge.level = 1;
                while (!isAnswered.getAsBoolean()) {
                  Thread.sleep(1);
                }
              });
          other.result();
        });
  }

  @Test
  void aLoopOnItsOwnFlagSeesAnOrdinaryThreadClearIt() {
    committed(
        () -> {
          gauge.level = 1;
          onAnotherThread(() -> gauge.level--);
          while (gauge.level == 1) {
            Thread.sleep(1);
          }
        });
    assertTrue(gauge.level < 0);
  }

  @Test
  void aSlowTransactionThatRereadsAFieldStaysRevocable() {
    int[] sum = new int[1];
    Action work =
        () -> {
          gauge.level = 1;
          for (int i = 0; i < 12; i++) {
            sum[0] += gauge.answered ? 0 : 1;
            Thread.sleep(10);
          }
        };
    rolledBack(work);
    committed(
        () -> {
          work.run();
          assertFalse(whyIrrevocable().isPresent());
        });
    assertEquals(12, sum[0]);
  }
}
