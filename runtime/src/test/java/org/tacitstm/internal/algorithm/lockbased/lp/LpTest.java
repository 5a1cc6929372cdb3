package org.tacitstm.internal.algorithm.lockbased.lp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.config.BadArgumentException;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.sync.Slots;

@Tag("threads")
class LpTest {
  private static final int THREADS = 32;
  private static final int INCREMENTS = 2_000;
  private static final long FIRST = Layout.elementOffset(Kind.LONG, 0);
  private static final long LAST = Layout.elementOffset(Kind.LONG, 15);

  private final Lp lp = new Lp(new Slots(64), ReadLimit.DEFAULT, 2);
  private final long[] counters = new long[16];

  @Test
  @Timeout(120)
  void manyThreadsShareTwoProcesses() throws Exception {
    Callable<Void> incrementer =
        () -> {
          Speculation speculation = lp.newSpeculation();
          for (int i = 0; i < INCREMENTS; i++) {
            for (int losses = 0; !tryIncrementBoth(speculation, losses); ) {
              speculation.pauseAfterLoss(++losses);
            }
          }
          return null;
        };
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    try {
      for (Future<Void> done : pool.invokeAll(Collections.nCopies(THREADS, incrementer))) {
        done.get();
      }
    } finally {
      pool.shutdown();
    }
    long total = THREADS * INCREMENTS;
    assertArrayEquals(new long[] {total, total}, new long[] {counters[0], counters[15]});
  }

  @Test
  void refusesATableThatNoArrayCanHold() {
    String message =
        assertThrows(
                BadArgumentException.class, () -> new Lp(Settings.parse("lp,locks=" + (1 << 30))))
            .getMessage();
    assertTrue(message.startsWith("bad value '1073741824' for locks"), message);
  }

  private boolean tryIncrementBoth(Speculation speculation, int losses) {
    boolean committed = false;
    try {
      speculation.begin(lp.gate().awaitFree(), losses);
      long count = speculation.read(counters, FIRST, Kind.LONG);
      assertEquals(count, speculation.read(counters, LAST, Kind.LONG));
      speculation.write(counters, FIRST, Kind.LONG, count + 1, null);
      speculation.write(counters, LAST, Kind.LONG, count + 1, null);
      speculation.commit();
      committed = true;
      return true;
    } catch (Abort conflict) {
      return false;
    } finally {
      speculation.end(committed);
    }
  }
}
