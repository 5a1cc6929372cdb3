package org.tacitstm.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Matrix.Cell;
import org.tacitstm.it.support.Transactions;

/** Twins that the optimizing compiler has compiled, with its intrinsics, behave as cold ones do. */
class WarmUpIT {
  static class Hot {
    private static final int ROUNDS = 1500;

    private final byte[] bytes = new byte[40];
    private final Object[] objects = new Object[40];
    private final int[] ints = new int[40];
    private int finished;
    @Untracked private Object lastLock;

    public static void main(String[] arguments) {
      Hot shared = new Hot();
      for (int round = 0; round < ROUNDS; round++) {
        int value = round % 100 + 1;
        List<Object> expected = new Hot().bulkOperations(value);
        rolledBack(() -> assertEquals(expected, shared.bulkOperations(value)));
        assertArrayEquals(new byte[40], shared.bytes);
        assertArrayEquals(new Object[40], shared.objects);
        assertArrayEquals(new int[40], shared.ints);

        Stm.atomic(() -> Stm.orElse(() -> shared.locked(value % 2 == 0), () -> 0));
        assertFalse(Thread.holdsLock(shared.lastLock));
      }
      assertEquals(ROUNDS / 2, shared.finished);
      assertEquals(0, Stm.statistics().irrevocable());
    }

    private List<Object> bulkOperations(int value) {
      Arrays.fill(bytes, 3, 37, (byte) value);
      Arrays.fill(objects, 1, 5, value);
      Arrays.fill(ints, 2, 12, value);
      System.arraycopy(ints, 0, ints, 1, 30);
      System.arraycopy(ints, 9, ints, 7, 30);
      return List.of(
          Arrays.hashCode(bytes),
          Arrays.hashCode(ints.clone()),
          Arrays.equals(bytes, new byte[40]),
          Arrays.mismatch(ints, new int[40]),
          Arrays.copyOf(objects, 50)[2],
          Arrays.copyOfRange(objects, 2, 9, Integer[].class)[0],
          Arrays.copyOfRange(bytes, 5, 45)[0],
          new String(bytes, UTF_8));
    }

    private int locked(boolean retries) {
      Object lock = new Object();
      lastLock = lock;
      synchronized (lock) {
        try {
          return retries ? Transactions.retry() : finished;
        } finally {
          finished++;
        }
      }
    }
  }

  static List<Cell> cells() {
    return Matrix.oneCellInDepth();
  }

  @ParameterizedTest
  @MethodSource("cells")
  void bulkOperationsAndAMonitorThatIsLeftByARetry(Cell cell) {
    Exit exit =
        cell.jvm()
            .flags("-XX:-TieredCompilation", "-XX:CompileThreshold=1000", "-Xbatch")
            .flags("-XX:+PrintCompilation", "-Xlog:monitormismatch=info")
            .run(Hot.class)
            .assertQuietSuccess();

    for (String method : List.of("bulkOperations", "locked")) {
      Pattern twin = Pattern.compile("WarmUpIT\\$Hot\\S+::" + method + " ");
      List<String> compilations = exit.lines().stream().filter(twin.asPredicate()).toList();
      assertFalse(compilations.isEmpty(), "The twin of " + method + " was not compiled");
      assertFalse(compilations.toString().contains("SKIPPED"), compilations::toString);
    }
    assertFalse(exit.stdout().contains("Monitor mismatch"), "The JIT cannot pair a monitor");
  }
}
