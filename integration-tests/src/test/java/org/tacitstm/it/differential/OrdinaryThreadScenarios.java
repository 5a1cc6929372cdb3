package org.tacitstm.it.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.tacitstm.it.support.Transactions.rolledBack;
import static org.tacitstm.it.support.Transactions.unchecked;

import com.codahale.metrics.Histogram;
import com.codahale.metrics.SlidingWindowReservoir;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multimaps;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.stream.IntStream;
import okio.Buffer;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.jctools.queues.MpscArrayQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A library goes on working while one thread's uses are rolled back and another's are plain. */
class OrdinaryThreadScenarios {
  private static final int ROUNDS = 500;
  private static final int USES = 2 * ROUNDS;

  private final PrintStream standardError = System.err;

  private interface Use {
    void with(int number) throws Exception;
  }

  @BeforeEach
  void dropWarnings() {
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
  }

  @AfterEach
  void restoreStandardError() {
    System.setErr(standardError);
  }

  @Test
  void guavasCacheCountsEveryEviction() {
    Cache<Integer, Integer> cache =
        CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(8).recordStats().build();
    race(number -> cache.get(number, () -> number));
    assertEquals(8, new ArrayList<>(cache.asMap().keySet()).size());
    assertEquals(USES - 8, cache.stats().evictionCount());
  }

  @Test
  void caffeineKeepsItsBound() {
    var cache = Caffeine.newBuilder().executor(Runnable::run).maximumSize(8).recordStats().build();
    race(number -> assertEquals((Object) number, cache.get(number, key -> key)));
    cache.cleanUp();
    assertEquals(8, cache.estimatedSize());
    assertEquals(USES - 8, cache.stats().evictionCount());
  }

  @Test
  void anInternerKnowsEveryValue() {
    Interner<String> interner = Interners.newWeakInterner();
    List<String> values = IntStream.range(0, USES).mapToObj(number -> "v" + number).toList();
    race(number -> assertSame(values.get(number), interner.intern(values.get(number))));
    for (int number = 0; number < USES; number++) {
      assertSame(values.get(number), interner.intern("v" + number));
    }
  }

  @Test
  void aSynchronizedMultimapLosesNothing() {
    Multimap<Integer, Integer> map = Multimaps.synchronizedMultimap(ArrayListMultimap.create());
    race(number -> map.put(number % 3, number));
    assertEquals(USES, map.size());
    assertEquals(USES, map.values().stream().distinct().count());
  }

  @Test
  void aHistogramHasEverySample() {
    Histogram histogram = new Histogram(new SlidingWindowReservoir(USES));
    race(histogram::update);
    assertEquals(USES, histogram.getCount());
    assertEquals(USES, histogram.getSnapshot().size());
  }

  @Test
  void aPoolGetsEverythingBack() {
    GenericObjectPool<StringBuilder> pool = SharedLibrarySnippets.pool();
    race(number -> pool.returnObject(pool.borrowObject()));
    assertEquals(0, pool.getNumActive());
    assertEquals(USES, pool.getReturnedCount());
    assertEquals(pool.getCreatedCount(), pool.getNumIdle());
  }

  @Test
  void aQueueHoldsEveryElement() {
    Queue<Integer> queue = new MpscArrayQueue<>(USES);
    race(queue::add);
    assertEquals(USES, List.copyOf(queue).stream().distinct().count());
  }

  @Test
  void aStoreHoldsEveryEntry() {
    MVMap<Integer, Integer> map = MVStore.open(null).openMap("numbers");
    race(number -> map.put(number, number));
    assertEquals(IntStream.range(0, USES).boxed().toList(), new ArrayList<>(map.values()));
  }

  @Test
  void pooledBuffersAreNeverShared() {
    ObjectMapper mapper = new ObjectMapper();
    race(
        number -> {
          Buffer buffer = new Buffer().writeUtf8(mapper.writeValueAsString(List.of(number)));
          assertEquals("[" + number + "]", buffer.readUtf8());
        });
  }

  /** Makes the even uses in transactions that are rolled back, and the odd ones beside them. */
  private static void race(Use use) {
    CyclicBarrier together = new CyclicBarrier(2);
    CompletableFuture<Void> ordinary =
        CompletableFuture.runAsync(
            () -> inRounds(together, round -> use.with(2 * round + 1)),
            task -> new Thread(task).start());
    inRounds(together, round -> rolledBack(() -> use.with(2 * round)));
    ordinary.join();
  }

  // A thread that fails goes on meeting the other, so that neither hangs.
  private static void inRounds(CyclicBarrier together, Use use) {
    List<Throwable> failures = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      if (round % 20 == 0) {
        unchecked(together::await);
      }
      try {
        use.with(round);
      } catch (Exception | AssertionError failure) {
        failures.add(failure);
      }
    }
    assertEquals(List.of(), failures);
  }
}
