package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** Under a debugger an atomic method holds its own twin, which has to behave as any other. */
class EmbeddedScenarios {
  static double scale;

  final int[][] grid = new int[2][2];
  volatile long stamp;
  String text = "";
  int finished;
  EmbeddedScenarios next;

  interface Counter {
    int[] cell();

    @Atomic
    default int countDown(int from) {
      cell()[0]++;
      return from == 0 ? cell()[0] : countDown(from - 1);
    }
  }

  @Atomic
  Iterable<String> writeEverything(long wide, boolean fail) {
    double half = (double) wide / 2;
    try {
      IntUnaryOperator plus = n -> n + (int) wide;
      for (int row = 0; row < grid.length; row++) {
        grid[row][1] = plus.applyAsInt(row);
      }
      scale += half;
      stamp = wide;
      text = new StringJoiner("", fail ? "bad" : "good", "/").add("" + half) + "" + List.of(wide);
      if (fail) {
        throw new IllegalStateException(text);
      }
      return wide > 0 ? new ArrayList<>(List.of(text)) : new TreeSet<>();
    } finally {
      finished++;
    }
  }

  @Atomic
  static synchronized boolean holdsItsClass() {
    return Thread.holdsLock(EmbeddedScenarios.class);
  }

  @Atomic
  int finishedOfNext() {
    return next.finished;
  }

  @Atomic
  void finishDespiteCatchAll() {
    try {
      int seen = finished;
      Rival.strike();
      finished = seen + 1;
    } catch (Throwable swallowed) {
      text = "caught";
    }
  }

  @Atomic
  static String runningIn() {
    return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .walk(frames -> frames.filter(f -> f.getMethodName().equals("runningIn")).findFirst())
        .orElseThrow()
        .getDescriptor();
  }

  @Test
  void theBodyRunsInTheMethodItself() {
    assertEquals("()Ljava/lang/String;", runningIn());
  }

  @Test
  void everyKindOfWriteIsCommittedOrUndone() {
    assertEquals(List.of("good2.5/[5]"), writeEverything(5, false));
    assertEquals(
        "bad4.5/[9]",
        assertThrows(IllegalStateException.class, () -> writeEverything(9, true)).getMessage());
    assertEquals("[[0, 5], [0, 6]]", Arrays.deepToString(grid));
    assertEquals(List.of(2.5, 5L, "good2.5/[5]", 1), List.of(scale, stamp, text, finished));
  }

  @Test
  void aConflictRunsItAgainUnseen() {
    Rival.stage(this::finishDespiteCatchAll, this::finishDespiteCatchAll);
    assertEquals(List.of(2, ""), List.of(finished, text));
  }

  @Test
  void aDefaultMethodRecursesInOneTransaction() {
    int[] cell = {0};
    Counter counter = () -> cell;
    long before = Stm.statistics().commits();
    assertEquals(4, counter.countDown(3));
    assertEquals(1, Stm.statistics().commits() - before);
  }

  @Test
  void aStaticSynchronizedMethodLocksItsOwnClass() {
    assertTrue(holdsItsClass());
    assertFalse(Thread.holdsLock(EmbeddedScenarios.class));
  }

  @Test
  void aStackTraceHasTheMethodOnceWithItsLine() {
    StackTraceElement[] trace =
        assertThrows(NullPointerException.class, () -> finishedOfNext()).getStackTrace();
    assertEquals("finishedOfNext", trace[0].getMethodName());
    assertEquals(
        Sources.lineOf(EmbeddedScenarios.class, "return next" + ".finished"),
        trace[0].getLineNumber());
    assertTrue(trace[1].getMethodName().startsWith("lambda$"), trace[1]::toString);
  }
}
