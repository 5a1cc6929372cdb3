package org.tacitstm.internal.algorithm.nonblocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.nonblocking.avstm.Avstm;
import org.tacitstm.internal.algorithm.nonblocking.dstm.ContentionManager;
import org.tacitstm.internal.algorithm.nonblocking.dstm.Dstm;
import org.tacitstm.internal.algorithm.nonblocking.tl2avstm.Tl2Avstm;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;

/**
 * What the explorer's small programs cannot reach: large sets, many attempts, and the collector.
 */
@Timeout(60)
@Tag("threads")
class RealThreadsTest {
  private static final int SLOTS = 1 << 16;
  private static final long CELL = Layout.elementOffset(Kind.LONG, 0);

  static List<Named<SpeculatingAlgorithm>> algorithms() {
    Patience none = NonBlockingExploration.impatient();
    List<Named<SpeculatingAlgorithm>> all = new ArrayList<>();
    for (Dstm.Reads reads : Dstm.Reads.values()) {
      all.add(
          Named.of(
              "dstm " + reads,
              new Dstm(reads, new Slots(SLOTS), ContentionManager.POLKA, none, ReadLimit.NONE)));
    }
    for (Avstm.Safety safety : Avstm.Safety.values()) {
      all.add(
          Named.of(
              "avstm " + safety, new Avstm(safety, new Slots(SLOTS), none, 3, new SequenceLock())));
    }
    all.add(
        Named.of(
            "tl2-avstm", new Tl2Avstm(new Slots(SLOTS), none, 3, new Tl2Avstm.Thresholds(1, 50))));
    return all;
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void transfersKeepTheTotal(SpeculatingAlgorithm algorithm) throws Exception {
    long[][] accounts = new long[20][1];
    long[] transfers = new long[1];
    int threads = 6;
    long rounds = 10_000;
    Callable<Void> teller =
        () -> {
          Speculation own = algorithm.newSpeculation();
          ThreadLocalRandom random = ThreadLocalRandom.current();
          for (long round = 0; round < rounds; round++) {
            long[] from = accounts[random.nextInt(accounts.length)];
            long[] to = accounts[random.nextInt(accounts.length)];
            atomic(algorithm, own, s -> add(s, from, -7) + add(s, to, 7) + add(s, transfers, 1));
            if (round % 8 == 0) {
              assertEquals(0, atomic(algorithm, own, s -> sum(s, accounts)));
            }
          }
          return null;
        };
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      for (Future<Void> result : pool.invokeAll(Collections.nCopies(threads, teller))) {
        result.get();
      }
    } finally {
      pool.shutdown();
    }
    assertEquals(threads * rounds, transfers[0]);
    assertEquals(0, Arrays.stream(accounts).mapToLong(account -> account[0]).sum());
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void aLargeReadSetStillNoticesAConflict(SpeculatingAlgorithm algorithm) {
    long[][] cells = new long[5000][1];
    Speculation reader = algorithm.newSpeculation();
    Speculation writer = algorithm.newSpeculation();
    for (int changed : new int[] {0, cells.length - 1}) {
      reader.begin(algorithm.gate().awaitFree(), 0);
      sum(reader, cells);
      atomic(algorithm, writer, s -> add(s, cells[changed], 1));
      assertThrows(
          Abort.class,
          () -> {
            reader.write(cells[changed], CELL, Kind.LONG, -1, null);
            reader.commit();
          });
      reader.end(false);
    }
    assertEquals(2, atomic(algorithm, reader, s -> sum(s, cells)));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void anyNumberOfAttemptsCanBeLiveAtOnce(SpeculatingAlgorithm algorithm) {
    long[][] cells = new long[1000][1];
    List<Speculation> live = new ArrayList<>();
    for (long[] cell : cells) {
      Speculation speculation = algorithm.newSpeculation();
      speculation.begin(algorithm.gate().awaitFree(), 0);
      speculation.read(cell, CELL, Kind.LONG);
      live.add(speculation);
    }
    Speculation writer = algorithm.newSpeculation();
    for (int i = 0; i < cells.length; i++) {
      long[] cell = cells[i];
      Speculation stale = live.get(i);
      atomic(algorithm, writer, s -> add(s, cell, 1));
      assertThrows(
          Abort.class,
          () -> {
            stale.write(cell, CELL, Kind.LONG, -1, null);
            stale.commit();
          });
      stale.end(false);
    }
    assertTrue(Arrays.stream(cells).allMatch(cell -> cell[0] == 1));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void ordinaryCodeOwnsTheFieldsBetweenTransactions(SpeculatingAlgorithm algorithm) {
    Speculation speculation = algorithm.newSpeculation();
    long[] cell = new long[1];
    atomic(algorithm, speculation, s -> add(s, cell, 1));
    cell[0] += 10;
    assertEquals(12, atomic(algorithm, speculation, s -> add(s, cell, 1)));

    WeakReference<Object> written = commitAReference(algorithm, speculation);
    System.gc();
    assertNull(written.get());
    assertEquals(13, atomic(algorithm, speculation, s -> add(s, cell, 1)));
  }

  private static WeakReference<Object> commitAReference(
      SpeculatingAlgorithm algorithm, Speculation own) {
    Object[] holder = new Object[1];
    atomic(
        algorithm,
        own,
        s -> {
          s.write(holder, Layout.elementOffset(Kind.REFERENCE, 0), Kind.REFERENCE, 0, holder);
          return 0;
        });
    return new WeakReference<>(holder[0]);
  }

  private static long atomic(
      SpeculatingAlgorithm algorithm, Speculation speculation, ToLongFunction<Speculation> body) {
    for (int losses = 0; ; losses++) {
      boolean committed = false;
      try {
        speculation.begin(algorithm.gate().awaitFree(), losses);
        long result = body.applyAsLong(speculation);
        speculation.commit();
        committed = true;
        return result;
      } catch (Abort conflict) {
        // Falls through to the pause, which has to follow the end of the attempt.
      } finally {
        speculation.end(committed);
      }
      speculation.pauseAfterLoss(losses + 1);
    }
  }

  private static long add(Speculation speculation, long[] cell, long amount) {
    long value = speculation.read(cell, CELL, Kind.LONG) + amount;
    speculation.write(cell, CELL, Kind.LONG, value, null);
    return value;
  }

  private static long sum(Speculation speculation, long[][] cells) {
    long total = 0;
    for (long[] cell : cells) {
      total += speculation.read(cell, CELL, Kind.LONG);
    }
    return total;
  }
}
