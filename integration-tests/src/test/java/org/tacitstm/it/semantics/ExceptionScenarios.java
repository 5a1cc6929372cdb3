package org.tacitstm.it.semantics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tacitstm.Stm;
import org.tacitstm.TransactionTimeoutException;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.StaysRevocable;
import org.tacitstm.it.support.Transactions.Action;

/** An exception undoes the writes of the method that it leaves, and arrives intact. */
@ExtendWith(StaysRevocable.class)
class ExceptionScenarios {
  private final Box box = new Box();
  private final Box other = new Box();

  static final class Overdrawn extends Exception {
    private static final long serialVersionUID = 1L;

    final transient Map<String, List<Integer>> details = new TreeMap<>();
    long missing;

    Overdrawn(String message, Throwable cause) {
      super(message, cause);
    }
  }

  @Atomic
  void overdraw() throws Overdrawn {
    box.value = 7;
    Overdrawn overdrawn = new Overdrawn("short by " + box.value, new IOException("cause"));
    overdrawn.missing = box.value;
    overdrawn.details.computeIfAbsent("seen", key -> new ArrayList<>()).add(box.value);
    overdrawn.addSuppressed(new IllegalStateException("suppressed"));
    throw overdrawn;
  }

  private void assertIntact(Overdrawn thrown) {
    assertEquals("short by 7", thrown.getMessage());
    assertEquals("cause", thrown.getCause().getMessage());
    assertEquals("suppressed", thrown.getSuppressed()[0].getMessage());
    assertEquals(7, thrown.missing);
    assertEquals(Map.of("seen", List.of(7)), thrown.details);
    assertEquals(0, box.value);
  }

  @Test
  void itKeepsItsMessageCauseFieldsAndNewObjects() {
    assertIntact(assertThrows(Overdrawn.class, this::overdraw));
  }

  @Test
  void itIsIntactAfterLeavingThreeScopes() {
    assertIntact(assertThrows(Overdrawn.class, () -> committed(() -> committed(this::overdraw))));
  }

  @Test
  void itIsIntactForTheOuterScopeThatCatchesIt() {
    committed(
        () -> {
          try {
            overdraw();
            fail();
          } catch (Overdrawn thrown) {
            assertIntact(thrown);
          }
        });
  }

  @Test
  void anUndeclaredCheckedExceptionOrAnErrorArrivesAsTheSameObject() {
    for (Throwable original : List.of(new IOException(), new LinkageError(), new Throwable())) {
      Action failing =
          () -> {
            box.value++;
            throw original;
          };
      assertSame(original, assertThrows(Throwable.class, () -> committed(failing)));
      assertEquals(0, box.value);
    }
  }

  @Test
  void aCauseSetLaterSurvives() {
    IOException cause = new IOException();
    Action failing =
        () -> {
          throw new IllegalStateException().initCause(cause);
        };
    assertSame(
        cause, assertThrows(IllegalStateException.class, () -> committed(failing)).getCause());
  }

  @Atomic
  void entry() {
    helper();
  }

  void helper() {
    List.of(box).forEach(each -> new ArrayList<>(List.of(1)).remove(each.value + 5));
  }

  @Test
  void theStackTraceShowsTheUsersMethodsFilesAndLines() {
    List<String> plain = usersFrames(assertThrows(IndexOutOfBoundsException.class, this::helper));
    List<String> atomic = usersFrames(assertThrows(IndexOutOfBoundsException.class, this::entry));

    assertEquals(plain.subList(0, 2), atomic.subList(0, 2));
    assertTrue(atomic.get(2).matches("entry:\\d+"), atomic::toString);
  }

  private static List<String> usersFrames(Throwable thrown) {
    return Stream.of(thrown.getStackTrace())
        .filter(frame -> "ExceptionScenarios.java".equals(frame.getFileName()))
        .filter(frame -> frame.getClassName().startsWith(ExceptionScenarios.class.getName()))
        .map(frame -> frame.getMethodName() + ":" + frame.getLineNumber())
        .toList();
  }

  @TestFactory
  Stream<DynamicTest> theJvmsOwnChecksRemain() {
    int[] ints = new int[2];
    long[] longs = new long[2];
    Object[] strings = new String[2];
    Object[] mixed = {null, 1};
    Box[] nothing = new Box[1];
    int[][] noRows = new int[1][];
    Runnable[] noTask = new Runnable[1];
    return Stream.of(
        throwsAsPlainCode("reading through null", () -> other.value = nothing[0].value),
        throwsAsPlainCode("writing through null", () -> nothing[0].value = 1),
        throwsAsPlainCode("calling through null", () -> noTask[0].run()),
        throwsAsPlainCode("a final method of null", () -> strings[0] = nothing[0].toString()),
        throwsAsPlainCode("reading a null array", () -> other.value = noRows[0][0]),
        throwsAsPlainCode("writing a null array", () -> noRows[0][0] = 1),
        throwsAsPlainCode("cloning a null array", () -> noRows[0] = noRows[0].clone()),
        throwsAsPlainCode("reading past the end", () -> other.value = ints[2]),
        throwsAsPlainCode("writing past the end", () -> longs[2] = 1),
        throwsAsPlainCode("a negative index", () -> ints[-1] = 1),
        throwsAsPlainCode("an index that overflows", () -> longs[1 << 29] = 1),
        throwsAsPlainCode("storing the wrong type", () -> strings[0] = 1),
        throwsAsPlainCode("the wrong type past the end", () -> strings[2] = 1),
        throwsAsPlainCode("a negative size", () -> noRows[0] = new int[ints[0] - 1]),
        throwsAsPlainCode("a bad cast", () -> strings[0] = (String) (Object) other),
        throwsAsPlainCode("dividing by zero", () -> other.value = 1 / ints[0]),
        throwsAsPlainCode("copying too much", () -> System.arraycopy(ints, 1, ints, 0, 2)),
        throwsAsPlainCode("copying less than none", () -> System.arraycopy(ints, 0, ints, 0, -1)),
        throwsAsPlainCode(
            "copying past the largest index",
            () -> System.arraycopy(ints, 1, ints, 1, Integer.MAX_VALUE)),
        throwsAsPlainCode("copying between types", () -> System.arraycopy(ints, 0, longs, 0, 1)),
        throwsAsPlainCode("copying null", () -> System.arraycopy(noRows[0], 0, ints, 0, 0)),
        throwsAsPlainCode("copying a non-array", () -> System.arraycopy("", 0, ints, 0, 0)),
        throwsAsPlainCode(
            "copying the wrong element", () -> System.arraycopy(mixed, 0, strings, 0, 2)),
        throwsAsPlainCode("filling with the wrong type", () -> Arrays.fill(strings, 1)),
        throwsAsPlainCode("a range backwards", () -> noRows[0] = Arrays.copyOfRange(ints, 2, 1)),
        throwsAsPlainCode("a negative length", () -> noRows[0] = Arrays.copyOf(ints, -1)));
  }

  private DynamicTest throwsAsPlainCode(String name, Action action) {
    return dynamicTest(
        name,
        () -> {
          Throwable plain = assertThrows(RuntimeException.class, action::run);
          Action writeFirst =
              () -> {
                box.value++;
                action.run();
              };
          Throwable atomic = assertThrows(RuntimeException.class, () -> committed(writeFirst));
          assertEquals(plain.getClass(), atomic.getClass());
          assertEquals(0, box.value);
        });
  }

  @Test
  void anExceptionCaughtInsideUndoesNothing() {
    committed(
        () -> {
          try {
            AtomicMethodScenarios.writeAndFail(box);
          } catch (Rollback caught) {
            box.value += 10;
          } finally {
            box.value += 100;
          }
        });
    assertEquals(111, box.value);
  }

  @Test
  void aFinallyBlockIsUndoneWithTheRest() {
    rolledBack(
        () -> {
          try {
            throw new Rollback();
          } finally {
            box.value++;
          }
        });
    assertEquals(0, box.value);
  }

  @Atomic(commitOn = {IOException.class, TimeoutException.class})
  void writeThenThrow(Exception exception) throws Exception {
    box.value++;
    throw exception;
  }

  @Test
  void commitOnCommitsListedExceptionsAndTheirSubclasses() {
    assertThrows(IOException.class, () -> writeThenThrow(new IOException()));
    assertThrows(EOFException.class, () -> writeThenThrow(new EOFException()));
    assertThrows(TimeoutException.class, () -> writeThenThrow(new TimeoutException()));
    assertThrows(Exception.class, () -> writeThenThrow(new Exception(new IOException())));
    assertEquals(3, box.value);
  }

  @Test
  void commitOnInANestedMethodCommitsOnlyIntoItsCaller() {
    assertThrows(IOException.class, () -> committed(() -> writeThenThrow(new IOException())));
    assertEquals(0, box.value);

    committed(() -> assertThrows(IOException.class, () -> writeThenThrow(new IOException())));
    assertEquals(1, box.value);
  }

  @Atomic(commitOn = Throwable.class)
  void commitOnAnything(Action action) throws Throwable {
    other.value++;
    action.run();
  }

  @Test
  void commitOnDoesNotSaveANestedScopeThatRolledBack() {
    assertThrows(Overdrawn.class, () -> commitOnAnything(this::overdraw));
    assertEquals(0, box.value);
    assertEquals(1, other.value);
  }

  @Test
  void commitOnThrowableDoesNotCommitARetry() {
    Action retrying = () -> Stm.retry(Duration.ZERO);
    assertThrows(TransactionTimeoutException.class, () -> commitOnAnything(retrying));
    assertEquals(0, other.value);
  }

  @Untracked
  private static void overdrawUntracked() throws Overdrawn {
    throw new Overdrawn("untracked", null);
  }

  @Test
  void anExceptionFromUntrackedCodeKeepsWhatAHandlerAdds() {
    Action annotating =
        () -> {
          try {
            overdrawUntracked();
          } catch (Overdrawn overdrawn) {
            overdrawn.missing = 7;
            overdrawn.addSuppressed(new IOException("while closing"));
            throw overdrawn;
          }
        };
    Overdrawn thrown = assertThrows(Overdrawn.class, () -> committed(annotating));
    assertEquals(7, thrown.missing);
    assertEquals(1, thrown.getSuppressed().length);
  }

  @Test
  void anExceptionThatExistedBeforeIsSharedEvenOnceCaught() {
    InterruptedIOException stored = new InterruptedIOException();
    rolledBack(
        () -> {
          try {
            throw stored;
          } catch (InterruptedIOException caught) {
            caught.bytesTransferred++;
          }
        });
    assertEquals(0, stored.bytesTransferred);
  }
}
