package org.tacitstm.it.lifecycle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.tools.StandardError;

/** Initializers that use transactions' data, beside other threads and irrevocable transactions. */
class InitializerScenarios {
  private static Map<String, Integer> codes;
  private static List<String> names;
  private static Box box;
  private static int serial;
  private static Signal began;
  private static Signal answered;

  @BeforeEach
  void startAfresh() {
    codes = new HashMap<>(Map.of("old", 0));
    names = new ArrayList<>(List.of("old"));
    box = new Box();
    serial = 0;
    began = new Signal();
    answered = new Signal();
  }

  @Atomic
  private static int nextSerial() {
    return ++serial;
  }

  @Test
  void noCommitFallsWithinAnInitializer() {
    class Reader {
      static final int DIFFERENCE;

      static {
        int before = serial;
        began.give();
        answered.allowFor();
        DIFFERENCE = serial - before;
      }
    }
    nextSerial();
    Background<Integer> reader = Background.call(() -> Stm.atomic(() -> Reader.DIFFERENCE));
    began.await();
    nextSerial();
    answered.give();
    assertEquals(0, reader.result());
  }

  @Test
  void anInitializerWaitsForATransactionThatIsUnderWay() {
    class Reader {
      static final int SEEN = box.value;
    }
    Background<Void> writer =
        Background.run(
            () ->
                rolledBack(
                    () -> {
                      Stm.becomeIrrevocable();
                      box.value = 1;
                      began.give();
                      answered.allowFor();
                    }));
    began.await();
    assertEquals(0, Stm.atomic(() -> Reader.SEEN));
    answered.give();
    writer.result();
  }

  @Test
  void anIrrevocableTransactionCanNeedAClassThatAnotherIsInitializing() {
    class Numbered {
      static final int NUMBER;

      static {
        began.give();
        answered.allowFor();
        NUMBER = nextSerial();
      }
    }
    Background<Integer> first = Background.call(() -> Stm.atomic(() -> Numbered.NUMBER));
    began.await();
    int second =
        Stm.atomic(
            () -> {
              Stm.becomeIrrevocable();
              answered.give();
              return Numbered.NUMBER;
            });
    assertEquals(List.of(1, 1), List.of(first.result(), second));
  }

  @Test
  void anInitializerCanNeedAClassWhoseInitializerRunsATransactionOnAnotherThread() {
    class Inner {
      static final int NUMBER;

      static {
        began.give();
        answered.await();
        NUMBER = nextSerial();
      }
    }
    class Outer {
      static final int NUMBER;

      static {
        answered.give();
        NUMBER = Inner.NUMBER + nextSerial();
      }
    }
    Background<Integer> inner = Background.call(() -> Inner.NUMBER);
    began.await();
    assertEquals(3, Stm.atomic(() -> Outer.NUMBER));
    assertEquals(1, inner.result());
  }

  private static int serialFromAnotherThread() {
    return Background.call(InitializerScenarios::nextSerial).result();
  }

  @Test
  void anInitializerCanWaitForAnotherThreadsTransaction() {
    assumeTrue(Boolean.getBoolean("slow"));
    class Delegating {
      static final int NUMBER = serialFromAnotherThread();
    }
    assertEquals(1, Stm.atomic(() -> Delegating.NUMBER));
  }

  private static int awaitSerial() {
    return Stm.atomic(
        () -> {
          began.give();
          if (serial == 0) {
            Stm.retry();
          }
          return serial;
        });
  }

  @Test
  void anInitializersTransactionCanRetry() {
    class Waiting {
      static final int NUMBER = awaitSerial();
    }
    Background<Integer> waiter = Background.call(() -> Stm.atomic(() -> Waiting.NUMBER));
    began.await();
    nextSerial();
    assertEquals(1, waiter.result());
  }

  @Test
  void anInitializersWriteWakesASleeper() {
    class Writer {
      static final int NUMBER = ++serial;
    }
    Background<Integer> waiter = Background.call(InitializerScenarios::awaitSerial).awaitParked();
    assertEquals(1, Stm.atomic(() -> Writer.NUMBER));
    assertEquals(1, waiter.result());
  }

  @Test
  void anInitializersTransactionCanTriggerAnother() {
    class Inner {
      static final int NUMBER = nextSerial();
    }
    class Outer {
      static final int NUMBER = Stm.atomic(() -> nextSerial() * 10 + Inner.NUMBER);
    }
    rolledBack(() -> assertEquals(21, Outer.NUMBER));
    assertEquals(2, serial);
  }

  @Test
  void virtualThreadsCanAllNeedAClassAtOnce() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21);
    class Numbered {
      static final int NUMBER;

      static {
        answered.allowFor();
        NUMBER = nextSerial();
      }
    }
    List<Callable<Integer>> uses = new ArrayList<>();
    for (int i = 0; i < 64; i++) {
      boolean irrevocable = i % 8 == 7;
      uses.add(
          () ->
              Stm.atomic(
                  () -> {
                    if (irrevocable) {
                      Stm.becomeIrrevocable();
                    }
                    box.value++;
                    return Numbered.NUMBER;
                  }));
    }
    ExecutorService threads =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    for (Future<Integer> use : threads.invokeAll(uses)) {
      assertEquals(1, use.get());
    }
    threads.shutdown();
    assertEquals(64, box.value);
  }

  private static int register(String name) {
    codes.put(name, codes.size());
    return 1;
  }

  private static void assertCodes(String... keys) {
    assertEquals(Set.of(keys), Set.copyOf(new ArrayList<>(codes.keySet())));
    assertEquals(keys.length, codes.size());
  }

  private static void effect() {
    System.out.flush();
  }

  @Test
  void aClassThatAnIrrevocableTransactionIsSureToNeedIsInitializedFirst() {
    class Plugin {
      static int value = register("plugin");
    }
    class Helper {
      static void use() {
        box.value = Plugin.value;
      }
    }
    rolledBack(
        () -> {
          if (box.value == 0) {
            for (int i = 0; i < 2; i++) {
              effect();
            }
            register("undone");
            Helper.use();
          }
        });
    assertCodes("old", "plugin");
  }

  static class Declared {
    static int value = register("declared");
  }

  @Atomic(irrevocable = true)
  private static void useDeclared() {
    register("undone");
    box.value = Declared.value;
    throw new Rollback();
  }

  @Test
  void soIsOneThatAMethodDeclaredIrrevocableNeeds() {
    assertThrows(Rollback.class, InitializerScenarios::useDeclared);
    assertCodes("old", "declared");
  }

  @Test
  void aClassThatIsNotReachedIsNotInitialized() {
    class Skipped {
      static int value = register("skipped");
    }
    class AfterReturn {
      static int value = register("after a return");
    }
    committed(
        () -> {
          effect();
          register("own");
          box.value = box.value < 0 ? Skipped.value : 1;
          if (box.value == 1) {
            return;
          }
          box.value = AfterReturn.value;
        });
    assertCodes("old", "own");
  }

  @Test
  void anInitializerOnOtherDataStillSeesTheEffectsBeforeIt() {
    class Configured {
      static final String MODE = System.getProperty("initializer.mode") + " " + names.size();
    }
    String mode =
        Stm.atomic(
            () -> {
              System.setProperty("initializer.mode", "late");
              box.value++;
              return Configured.MODE;
            });
    assertEquals("late 1", mode);
  }

  /** Hides a class from the look ahead, and returns the warnings. */
  private static String undoAround(Runnable writes, IntSupplier trigger) {
    return StandardError.during(
        () ->
            rolledBack(
                () -> {
                  Stm.becomeIrrevocable();
                  box.value++;
                  writes.run();
                  assertEquals(1, trigger.getAsInt());
                  writes.run();
                }));
  }

  @Test
  void aCollectionThatAnUnforeseenInitializerChangedStaysWhole() {
    class Plugin {
      static int value = register("plugin");
    }
    String warning = undoAround(() -> register("own " + codes.size()), () -> Plugin.value);
    assertCodes("old", "own 1", "plugin", "own 3");
    assertEquals(0, box.value);
    assertTrue(warning.contains("Plugin.<clinit>"), warning);
    assertTrue(warning.contains("InitializerScenarios.java:"), warning);

    rolledBack(() -> register("undone"));
    assertCodes("old", "own 1", "plugin", "own 3");
  }

  @Test
  void itsChangeToAListsNewArrayIsNotLost() {
    class Renaming {
      static int value = names.set(0, "renamed").length() - 2;
    }
    String warning = undoAround(() -> names.add("own"), () -> Renaming.value);
    assertEquals(List.of("renamed", "own", "own"), names);
    assertTrue(warning.contains("Renaming.<clinit>"), warning);
  }

  @Test
  void aChangeToTheApplicationsOwnFieldKeepsAllWrites() {
    class Counting {
      static int value = ++serial - 1;
    }
    String warning = undoAround(() -> serial++, () -> Counting.value);
    assertEquals(List.of(3, 1), List.of(serial, box.value));
    assertTrue(warning.contains("Counting.<clinit>"), warning);
  }

  @Test
  void anUnforeseenInitializerOnOtherDataLeavesTheRollbackAlone() {
    class Plugin {
      static int value = register("plugin");
    }
    assertEquals("", undoAround(() -> names.add("undone"), () -> Plugin.value));
    assertCodes("old", "plugin");
    assertEquals(List.of("old"), names);
    assertEquals(0, box.value);
  }

  @Test
  void aScopeThatBeginsAfterSuchAnInitializerIsUndone() {
    class Plugin {
      static int value = register("plugin");
    }
    IntSupplier trigger = () -> Plugin.value;
    committed(
        () -> {
          Stm.becomeIrrevocable();
          register("own");
          committed(
              () -> {
                int unused = trigger.getAsInt();
              });
          rolledBack(() -> register("undone"));
        });
    assertCodes("old", "own", "plugin");
  }
}
