package org.tacitstm.it.semantics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.StaysRevocable;
import org.tacitstm.it.support.Transactions.Action;

/** Nesting is closed: an inner scope can be undone alone, and commits only into its caller. */
@ExtendWith(StaysRevocable.class)
class NestingScenarios {
  private final Box a = new Box();
  private final Box b = new Box();

  @Test
  void aFailedInnerScopeIsUndoneAlone() {
    committed(
        () -> {
          a.value = 1;
          rolledBack(() -> b.value = 1);
        });
    assertEquals(1, a.value);
    assertEquals(0, b.value);
  }

  /** Methods that look almost like setters, which need no scope. */
  @Atomic
  public static final class Setters {
    int value;
    final int[] cells = new int[3];

    public void set(int next) {
      value = next;
    }

    public void setIfPositive(int next) {
      if (next <= 0) {
        throw new IllegalArgumentException("not positive: " + next);
      }
      value = next;
    }

    public void setAndCheck(int next) {
      value = next;
      if (next <= 0) {
        throw new IllegalArgumentException("not positive: " + next);
      }
    }

    public int setAndDivide(int divisor) {
      value = 7;
      return 1 / divisor;
    }

    public int setAndLoad(Setters other) {
      value = 7;
      return other.value;
    }

    public void setTwo(int index) {
      value = 7;
      cells[index] = 7;
    }

    public void setInALoop() {
      for (int index = 0; index < 4; index++) {
        cells[index] = 7;
      }
    }
  }

  @Test
  void aSmallMethodThatFailsAfterAStoreIsUndoneAlone() {
    Setters setters = new Setters();
    committed(
        () -> {
          setters.setIfPositive(1);
          assertThrows(IllegalArgumentException.class, () -> setters.setIfPositive(0));
          assertThrows(IllegalArgumentException.class, () -> setters.setAndCheck(0));
          rolledBack(() -> setters.set(2));
          assertThrows(ArithmeticException.class, () -> setters.setAndDivide(0));
          assertThrows(NullPointerException.class, () -> setters.setAndLoad(null));
          assertThrows(ArrayIndexOutOfBoundsException.class, () -> setters.setTwo(3));
          assertThrows(ArrayIndexOutOfBoundsException.class, setters::setInALoop);
        });
    assertEquals(1, setters.value);
    assertArrayEquals(new int[3], setters.cells);
  }

  @Test
  void aFailedInnerScopeRestoresTheOuterScopesWrite() {
    int seen =
        Stm.atomic(
            () -> {
              a.value = 1;
              rolledBack(
                  () -> {
                    a.value = 2;
                    committed(() -> a.value = 3);
                    a.value++;
                  });
              return a.value;
            });
    assertEquals(1, seen);
    assertEquals(1, a.value);
  }

  @Test
  void aFailedOuterScopeUndoesACommittedInnerOne() {
    rolledBack(() -> committed(() -> a.value = 1));
    assertEquals(0, a.value);
  }

  @Test
  void aFailedInnerScopeIsUndoneOnObjectsThatTheOuterScopeCreated() {
    String seen =
        Stm.atomic(
            () -> {
              Box box = new Box(1);
              char[] letters = {'a', 'b'};
              List<Integer> list = new ArrayList<>(List.of(3, 2));
              StringBuilder text = new StringBuilder("abc");
              rolledBack(
                  () -> {
                    box.value = 2;
                    "xy".getChars(0, 2, letters, 0);
                    list.addAll(Collections.nCopies(50, 1));
                    list.sort(null);
                    text.reverse().insert(1, 12345).append("€");
                  });
              return box + new String(letters) + list + text;
            });
    assertEquals("Box 1ab[3, 2]abc", seen);
  }

  @Test
  void anObjectFromACommittedSiblingScopeIsRestoredToo() {
    int seen =
        Stm.atomic(
            () -> {
              Box box = Stm.atomic(() -> new Box(1));
              rolledBack(() -> box.value = 2);
              return box.value;
            });
    assertEquals(1, seen);
  }

  @Test
  void aMiddleScopesObjectKeepsItsOwnWritesWhenAnExceptionCarriesItOut() {
    class Carrier extends RuntimeException {
      private static final long serialVersionUID = 1L;
      int value;
    }
    Action failing =
        () -> {
          Carrier carrier = new Carrier();
          committed(() -> carrier.value = 1);
          rolledBack(() -> carrier.value = 2);
          throw carrier;
        };
    assertEquals(1, assertThrows(Carrier.class, () -> committed(failing)).value);
    assertEquals(1, assertThrows(Carrier.class, () -> committed(() -> committed(failing))).value);
  }

  @Test
  void manyScopesOverALargeWriteSetAreEachUndone() {
    int[] cells = new int[300];
    committed(
        () -> {
          for (int i = 0; i < cells.length; i++) {
            int index = i;
            committed(() -> cells[index] += index);
            rolledBack(() -> Arrays.fill(cells, index / 2, Math.min(index + 9, cells.length), -1));
          }
        });
    assertArrayEquals(IntStream.range(0, cells.length).toArray(), cells);
  }

  private void descend(int[] levels, int depth) {
    if (depth < levels.length) {
      levels[depth] = 1;
      a.value++;
      if (depth == 39) {
        rolledBack(() -> descend(levels, depth + 1));
      } else {
        committed(() -> descend(levels, depth + 1));
      }
    }
  }

  @Test
  void aFailureDeepDownUndoesOnlyWhatIsBelowIt() {
    int[] levels = new int[70];
    committed(() -> descend(levels, 0));
    assertEquals(40, IntStream.of(levels).sum());
    assertEquals(40, a.value);
  }
}
