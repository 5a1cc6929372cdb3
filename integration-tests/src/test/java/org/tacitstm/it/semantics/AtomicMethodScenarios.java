package org.tacitstm.it.semantics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Background.inParallel;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tacitstm.Statistics;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.StaysRevocable;

/** Every kind of method that can carry {@code @Atomic}. */
@ExtendWith(StaysRevocable.class)
class AtomicMethodScenarios {
  private final Box box = new Box();

  interface Failing {
    @Atomic
    default void asDefault(Box box) {
      writeAndFail(box);
    }

    @Atomic
    static void asStatic(Box box) {
      writeAndFail(box);
    }

    default void viaPrivate(Box box) {
      asPrivate(box);
    }

    @Atomic
    private void asPrivate(Box box) {
      writeAndFail(box);
    }
  }

  static class Methods implements Failing, Consumer<Box> {
    @Atomic
    private static void asPrivateStatic(Box box) {
      writeAndFail(box);
    }

    @Atomic
    private void asPrivateInstance(Box box) {
      writeAndFail(box);
    }

    @Atomic
    protected final void asProtected(Box box) {
      writeAndFail(box);
    }

    @Atomic
    void asVarargs(Box... boxes) {
      writeAndFail(boxes[0]);
    }

    @Atomic
    @Override
    public void accept(Box box) {
      writeAndFail(box);
    }
  }

  record Holder(Box box) {
    @Atomic
    void write() {
      writeAndFail(box);
    }
  }

  enum Constant implements Consumer<Box> {
    WITH_BODY {
      @Atomic
      @Override
      public void accept(Box box) {
        writeAndFail(box);
      }
    }
  }

  static void writeAndFail(Box box) {
    box.value++;
    throw new Rollback();
  }

  @TestFactory
  Stream<DynamicTest> undoesTheWritesOf() {
    Methods methods = new Methods();
    Consumer<Box> anonymous =
        new Consumer<>() {
          @Atomic
          @Override
          public void accept(Box box) {
            writeAndFail(box);
          }
        };
    return Stream.of(
        undoes("a default method", methods::asDefault),
        undoes("a static interface method", Failing::asStatic),
        undoes("a private interface method", methods::viaPrivate),
        undoes("a private static method", Methods::asPrivateStatic),
        undoes("a private method", methods::asPrivateInstance),
        undoes("a protected final method", methods::asProtected),
        undoes("a varargs method", methods::asVarargs),
        undoes("a method behind a bridge", methods),
        undoes("a record's method", box -> new Holder(box).write()),
        undoes("an enum constant's method", Constant.WITH_BODY),
        undoes("an anonymous class's method", anonymous));
  }

  private DynamicTest undoes(String name, Consumer<Box> method) {
    return dynamicTest(
        name,
        () -> {
          assertThrows(Rollback.class, () -> method.accept(box));
          assertEquals(0, box.value);
          assertFalse(Stm.inTransaction());
        });
  }

  @Atomic
  String describe(boolean z, byte b, char c, short s, int i, long j, float f, double d, int[] a) {
    return z + " " + b + " " + c + " " + s + " " + i + " " + j + " " + f + " " + d + " " + a[0];
  }

  @Test
  void argumentsOfEveryTypeArrive() {
    assertEquals(
        "true -1 x -2 3 -4 5.5 -6.5 7",
        describe(true, (byte) -1, 'x', (short) -2, 3, -4L, 5.5f, -6.5, new int[] {7}));
  }

  static class Negations {
    @Atomic
    static boolean of(boolean value) {
      return !value;
    }

    @Atomic
    static byte of(byte value) {
      return (byte) -value;
    }

    @Atomic
    static char of(char value) {
      return (char) ~value;
    }

    @Atomic
    static short of(short value) {
      return (short) -value;
    }

    @Atomic
    static long of(long value) {
      return -value;
    }

    @Atomic
    static float of(float value) {
      return -value;
    }

    @Atomic
    static double of(double value) {
      return -value;
    }
  }

  @Test
  void overloadsReturnEveryType() {
    assertFalse(Negations.of(true));
    assertEquals((byte) -1, Negations.of((byte) 1));
    assertEquals(Character.MAX_VALUE, Negations.of('\0'));
    assertEquals((short) -1, Negations.of((short) 1));
    assertEquals(-Long.MAX_VALUE, Negations.of(Long.MAX_VALUE));
    assertEquals(-0.0f, Negations.of(0.0f));
    assertEquals(-0.0, Negations.of(0.0));
  }

  @Atomic
  long spoilArgumentsThenWait(long amount, String text) {
    amount *= 2;
    text += "!";
    if (box.value == 0) {
      Stm.retry();
    }
    return amount + text.length();
  }

  @Test
  void everyAttemptGetsTheOriginalArguments() {
    Background<Long> call = Background.call(() -> spoilArgumentsThenWait(10, "a")).awaitParked();
    committed(() -> box.value = 1);
    assertEquals(22, call.result());
  }

  static class Base {
    @Atomic
    String where() {
      return "base " + Stm.inTransaction();
    }
  }

  static class Derived extends Base {
    @Override
    String where() {
      return "derived " + Stm.inTransaction() + ", " + super.where();
    }
  }

  @Test
  void anOverrideIsNotAtomicButItsSuperCallIs() {
    assertEquals("derived false, base true", new Derived().where());
    assertEquals("derived true, base true", Stm.atomic(() -> new Derived().where()));
  }

  @Atomic
  int descend(int depth) {
    box.value++;
    return depth == 0 ? box.value : descend(depth - 1);
  }

  @Test
  void recursionIsOneTransaction() {
    long commits = Stm.statistics().commits();
    assertEquals(201, descend(200));
    assertEquals(1, Stm.statistics().commits() - commits);
  }

  static class CallsFromItsConstructor {
    int count;

    CallsFromItsConstructor() {
      increment();
    }

    @Atomic
    private void increment() {
      count++;
    }
  }

  @Test
  void aConstructorCanCallOne() {
    assertEquals(1, new CallsFromItsConstructor().count);
    assertEquals(1, Stm.atomic(CallsFromItsConstructor::new).count);
  }

  @Test
  void theAgentDescribesItself() {
    Stm.requireAgent();
    assertEquals(System.getProperty("expected.algorithm"), Stm.algorithm());
    assertFalse(Stm.inTransaction());
    assertTrue(Stm.atomic(Stm::inTransaction));
    assertEquals(Stm.algorithm(), Stm.atomic(Stm::algorithm));
    committed(Stm::requireAgent);
  }

  @Test
  void statisticsAreASnapshotThatCountsThreadsThatHaveEnded() {
    Statistics before = Stm.statistics();
    long commits = before.commits();

    inParallel(3, thread -> IntStream.range(0, 100).forEach(i -> committed(() -> box.value++)));
    rolledBack(() -> box.value++);

    Statistics after = Stm.statistics();
    assertEquals(commits, before.commits());
    assertEquals(300, after.commits() - commits);
    assertTrue(after.fastPathCommits() <= after.commits());
    assertEquals(after.aborts(), after.abortsByCause().values().stream().mapToLong(n -> n).sum());
  }

  @Test
  void nullIsAResultButNotABody() {
    assertNull(Stm.atomic(() -> null));
    assertThrows(NullPointerException.class, () -> Stm.atomic((Runnable) null));
    assertThrows(NullPointerException.class, () -> Stm.atomic((Supplier<?>) null));
    assertFalse(Stm.inTransaction());
  }

  @Test
  void anInterruptedThreadStillCommitsAndKeepsItsFlag() {
    Thread.currentThread().interrupt();
    committed(() -> box.value++);
    assertTrue(Thread.interrupted());
    assertEquals(1, box.value);
  }
}
