package org.tacitstm.it.semantics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tacitstm.Stm;
import org.tacitstm.TransactionTimeoutException;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.StaysRevocable;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions.Action;

/** Code and data outside the transaction: {@code @Untracked}, and class initializers. */
@ExtendWith(StaysRevocable.class)
class UntrackedScenarios {
  private static final List<String> REGISTRY = new ArrayList<>();
  private static final Box ATOMIC_REGISTRY = new Box();
  private static final Trace INITIALIZERS = new Trace();

  @Untracked private static long staticAttempts;

  @Untracked private int attempts;
  @Untracked private Box heldUntracked = new Box();
  private final Box box = new Box();

  @Untracked
  static class Meter {
    int reading;

    void tick() {
      reading++;
    }
  }

  static class TrackedMeter extends Meter {
    int own;

    @Override
    void tick() {
      own++;
    }
  }

  @Untracked
  static void increment(Box box) {
    box.value++;
  }

  @Test
  void fieldsMethodsAndClassesRunOncePerAttemptAndAreNeverUndone() {
    Meter meter = new Meter();
    Meter accessed = new Meter();
    Box referenced = new Box();
    Consumer<Box> reference = UntrackedScenarios::increment;
    rolledBack(
        () -> {
          attempts++;
          staticAttempts++;
          increment(box);
          reference.accept(referenced);
          meter.tick();
          accessed.reading++;
        });

    assertTrue(attempts > 0);
    for (long count : List.of(staticAttempts, (long) box.value, (long) referenced.value)) {
      assertTrue(count > 0 && count <= attempts, count + " of " + attempts);
    }
    assertTrue(meter.reading > 0 && accessed.reading > 0);
  }

  @Test
  void whatAnUntrackedFieldRefersToIsTracked() {
    rolledBack(() -> heldUntracked.value++);
    assertEquals(0, heldUntracked.value);
  }

  @Test
  void aSubclassOfAnUntrackedClassIsTracked() {
    TrackedMeter tracked = new TrackedMeter();
    Meter meter = tracked;
    rolledBack(
        () -> {
          meter.tick();
          tracked.reading = 5;
        });
    assertEquals(0, tracked.own);
    assertEquals(5, tracked.reading);
  }

  @Untracked
  static void callBack(Runnable callback) {
    callback.run();
  }

  @Atomic
  void incrementAtomically() {
    box.value++;
  }

  @Test
  void anAtomicMethodCalledBackFromUntrackedCodeJoinsTheTransaction() {
    Action action =
        () -> {
          box.value += 10;
          callBack(this::incrementAtomically);
          assertEquals(11, box.value);
        };
    rolledBack(action);
    assertEquals(0, box.value);
    committed(action);
    assertEquals(11, box.value);
  }

  @Untracked
  static void swallow(Runnable callback) {
    try {
      callback.run();
    } catch (Throwable swallowed) {
      return;
    }
  }

  @Test
  void untrackedCodeCannotSwallowARetry() {
    Action action =
        () -> {
          box.value++;
          swallow(() -> committed(() -> Stm.retry(Duration.ZERO)));
        };
    assertThrows(TransactionTimeoutException.class, () -> committed(action));
    assertEquals(0, box.value);
  }

  private static int register(String name) {
    INITIALIZERS.add(Stm.inTransaction() ? name + " in a transaction" : name);
    REGISTRY.add(name);
    return 1;
  }

  static class ByRead {
    static int value = register("read");
  }

  static class ByOverride {
    static String value =
        String.valueOf(
            new Object() {
              @Override
              public String toString() {
                return "registered " + register("override");
              }
            });
  }

  static class ByWrite {
    static int value = register("write");
  }

  static class ByCall {
    static final int VALUE = register("call");

    static void touch() {}
  }

  static class ByReference {
    static final int VALUE = register("reference");

    static void touch() {}
  }

  static class ByNew {
    static final int VALUE = register("new");
  }

  static class Superclass {
    static final int VALUE = register("superclass");
  }

  static class Subclass extends Superclass {}

  static class ByName {
    static final int VALUE = register("name");
  }

  static class ByReflection {
    static int value = register("reflection");
  }

  static class ByAtomicMethod {
    static final int VALUE = register("atomic");

    @Atomic
    static void touch() {}
  }

  enum ByValueOf {
    ONLY;

    static final int VALUE = register("valueOf");
  }

  enum ByEnumSet {
    ONLY;

    static final int VALUE = register("EnumSet");
  }

  interface ByInterface {
    int VALUE = register("interface");
  }

  @TestFactory
  Stream<DynamicTest> anInitializerRunsOnceOutsideTheTransactionWhenTriggeredBy() {
    return Stream.of(
        initializes("read", () -> box.value = ByRead.value),
        initializes("override", () -> assertNotNull(ByOverride.value)),
        initializes("write", () -> ByWrite.value = 2),
        initializes("call", () -> ByCall.touch()),
        initializes("reference", () -> ((Runnable) ByReference::touch).run()),
        initializes("new", () -> new ByNew()),
        initializes("superclass", () -> new Subclass()),
        initializes("atomic", () -> ByAtomicMethod.touch()),
        initializes("interface", () -> box.value = ByInterface.VALUE),
        initializes("valueOf", () -> assertNotNull(Enum.valueOf(ByValueOf.class, "ONLY"))),
        initializes("EnumSet", () -> assertEquals(1, EnumSet.allOf(ByEnumSet.class).size())),
        initializes("name", () -> Class.forName(ByName.class.getName())),
        initializes("reflection", () -> ByReflection.class.getDeclaredField("value").get(null)));
  }

  private DynamicTest initializes(String name, Action trigger) {
    return dynamicTest(
        name,
        () -> {
          rolledBack(
              () -> {
                // The initializer changes the very list that this transaction has changed.
                REGISTRY.add("undone");
                trigger.run();
                REGISTRY.add("undone");
              });
          assertEquals(1, INITIALIZERS.count(name), INITIALIZERS.events()::toString);
          assertEquals(1, Collections.frequency(REGISTRY, name), REGISTRY::toString);
          assertFalse(REGISTRY.contains("undone"), REGISTRY::toString);
        });
  }

  @Test
  void aWriteThatTriggersAnInitializerIsUndoneToTheInitialValue() {
    class Late {
      static int value = 41;
    }
    rolledBack(() -> Late.value = 7);
    assertEquals(41, Late.value);
  }

  @Test
  void anInitializerIsNotRunForABranchThatIsNotTaken() {
    class Unused {
      static int value = register("unused");
    }
    committed(() -> box.value = box.value < 0 ? Unused.value : 1);
    assertEquals(0, INITIALIZERS.count("unused"));
  }

  @Test
  void anInitializersOwnTransactionIsNotUndoneWithItsTrigger() {
    class Transacting {
      static int value = Stm.atomic(() -> ++ATOMIC_REGISTRY.value + Transacting.value);
    }
    rolledBack(
        () -> {
          ATOMIC_REGISTRY.value += 100;
          box.value = Transacting.value;
        });
    assertEquals(1, ATOMIC_REGISTRY.value);
    assertEquals(1, Transacting.value);
  }

  @Test
  void aFailingInitializerFailsAsItWouldOutside() {
    class Broken {
      static int value = Integer.parseInt("not a number");
    }
    Action action = () -> box.value = ++box.value + Broken.value;
    Error first = assertThrows(ExceptionInInitializerError.class, () -> committed(action));
    assertInstanceOf(NumberFormatException.class, first.getCause());
    assertThrows(NoClassDefFoundError.class, () -> committed(action));
    assertEquals(0, box.value);
  }

  @Test
  void aFailingInitializerCanBeCaughtInside() {
    class Extra {
      static int value = Integer.parseInt("not a number");
    }
    committed(
        () -> {
          try {
            box.value = Extra.value;
          } catch (ExceptionInInitializerError absent) {
            box.value = -1;
          }
        });
    assertEquals(-1, box.value);
  }

  @Test
  void aWriterCanWaitForAnInitializerThatRunsATransactionOnAnotherThread() {
    class Slow {
      static final int VALUE;

      static {
        INITIALIZERS.add("slow began");
        awaitThat("the writer", () -> INITIALIZERS.count("writer began") > 0);
        VALUE = Stm.atomic(() -> register("slow"));
      }
    }
    Background<Integer> initializer = Background.call(() -> Slow.VALUE);
    awaitThat("the initializer", () -> INITIALIZERS.count("slow began") > 0);
    committed(
        () -> {
          box.value++;
          INITIALIZERS.add("writer began");
          box.value += Slow.VALUE;
        });
    assertEquals(1, initializer.result());
    assertEquals(2, box.value);
  }
}
