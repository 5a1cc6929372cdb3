package org.tacitstm.it.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.on;

import com.codahale.metrics.Counter;
import com.codahale.metrics.Histogram;
import com.codahale.metrics.Meter;
import com.codahale.metrics.MetricRegistry;
import com.codahale.metrics.SlidingWindowReservoir;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Interners;
import com.google.common.collect.Iterators;
import com.google.common.collect.MapMaker;
import com.google.common.collect.Multimaps;
import com.google.common.util.concurrent.AtomicDouble;
import com.google.common.util.concurrent.AtomicLongMap;
import com.google.common.util.concurrent.SettableFuture;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import okio.Buffer;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Recorder;
import org.apache.commons.collections4.list.TransformedList;
import org.apache.commons.collections4.map.StaticBucketMap;
import org.apache.commons.collections4.multiset.HashMultiSet;
import org.apache.commons.collections4.multiset.SynchronizedMultiSet;
import org.apache.commons.lang3.concurrent.ThresholdCircuitBreaker;
import org.apache.commons.pool2.BasePooledObjectFactory;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.DefaultPooledObject;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.apache.commons.pool2.impl.GenericObjectPoolConfig;
import org.jctools.maps.NonBlockingHashMap;
import org.jctools.queues.MpscArrayQueue;
import org.jctools.queues.SpscChunkedArrayQueue;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.cache.concurrent.ConcurrentMapCache;
import org.springframework.util.ConcurrentLruCache;
import org.springframework.util.ConcurrentReferenceHashMap;
import scala.collection.concurrent.TrieMap;

/** Libraries that synchronize themselves. A rollback keeps all that they did, and says so. */
class SharedLibrarySnippets {
  @TestFactory
  Stream<DynamicTest> guavaCaches() {
    return tests(
        inGuavaCache("a put that evicts", cache -> cache.put("c" + cache.asMap().keySet(), 3))
            .kept("LocalManualCache.put"),
        inGuavaCache("a load", cache -> cache.get("c", () -> 3)).kept("LocalManualCache.get"),
        inGuavaCache("a hit", cache -> cache.getIfPresent("a")).kept("getIfPresent"),
        inGuavaCache("an invalidation", Cache::invalidateAll).kept("invalidateAll"),
        inGuavaCache("a merge", cache -> cache.asMap().merge("a", 1, Integer::sum))
            .kept("LocalCache.merge"),
        on(
                "a loading cache",
                () ->
                    CacheBuilder.newBuilder().recordStats().build(CacheLoader.from(String::length)),
                cache -> cache.get("abc"))
            .seenAs(cache -> cache.asMap() + " after " + cache.stats().requestCount())
            .kept("LocalLoadingCache.get"),
        on("a look at the size", SharedLibrarySnippets::guavaCache, Cache::size)
            .seenAs(Cache::asMap));
  }

  @TestFactory
  Stream<DynamicTest> guavaConcurrency() {
    return tests(
        on("an interner", Interners::<String>newWeakInterner, interner -> interner.intern("a"))
            .seenAs(interner -> "")
            .kept("intern"),
        on("a weak map", () -> new MapMaker().weakKeys().makeMap(), map -> map.put("a", map.size()))
            .kept("MapMakerInternalMap.put"),
        on("a multiset", ConcurrentHashMultiset::create, set -> set.add("a", 2))
            .kept("ConcurrentHashMultiset.add"),
        on("a map of counts", AtomicLongMap::create, map -> map.incrementAndGet("a"))
            .kept("AtomicLongMap.incrementAndGet"),
        on("an atomic double", AtomicDouble::new, sum -> sum.addAndGet(1.5)).kept("addAndGet"),
        on("a future", SettableFuture::create, future -> future.set(1))
            .seenAs(SettableFuture::isDone)
            .kept("SettableFuture.set"),
        on(
                "a synchronized multimap",
                () -> Multimaps.synchronizedListMultimap(ArrayListMultimap.create()),
                map -> map.put("a", 1))
            .kept("SynchronizedMultimap.put"),
        on(
                "a plain multimap over a concurrent map",
                () -> Multimaps.newListMultimap(new ConcurrentHashMap<>(), ArrayList::new),
                map -> map.put("a" + map.size(), 1))
            .seenAs(map -> map + " of " + map.size())
            .kept("Multimap.put"));
  }

  @TestFactory
  Stream<DynamicTest> caffeine() {
    return tests(
        inCaffeine("a put", cache -> cache.put("c", 3)).kept("LocalManualCache.put"),
        inCaffeine("a load", cache -> assertEquals(1, cache.get("c", String::length)))
            .kept("LocalManualCache.get"),
        inCaffeine("a hit that changes nothing", cache -> assertEquals(1, cache.getIfPresent("a"))),
        inCaffeine("an invalidation", cache -> cache.invalidate("a")).kept("invalidate"),
        inCaffeine("a merge", cache -> cache.asMap().merge("a", 1, Integer::sum))
            .kept("LocalCache.merge"),
        inCaffeine(
                "a smaller bound", cache -> cache.policy().eviction().orElseThrow().setMaximum(0))
            .kept("setMaximum"));
  }

  @TestFactory
  Stream<DynamicTest> metrics() {
    return tests(
        doing("a counter", Counter::new, Counter::inc)
            .seenAs(Counter::getCount)
            .kept("Counter.inc"),
        doing("a meter", Meter::new, Meter::mark).seenAs(Meter::getCount).kept("Meter.mark"),
        doing("a histogram", () -> new Histogram(new SlidingWindowReservoir(4)), h -> h.update(7))
            .seenAs(h -> h.getCount() + Arrays.toString(h.getSnapshot().getValues()))
            .kept("Histogram.update"),
        doing("a new timer", MetricRegistry::new, all -> all.timer("t").update(1, TimeUnit.SECONDS))
            .seenAs(
                all -> all.getTimers().values().stream().map(t -> t.getSnapshot().size()).toList())
            .kept("MetricRegistry.timer"),
        doing("Micrometer's counter", SimpleMeterRegistry::new, all -> all.counter("c").increment())
            .seenAs(SimpleMeterRegistry::getMetersAsString)
            .kept("MeterRegistry.counter"),
        doing(
                "Micrometer's summary",
                () -> new SimpleMeterRegistry().summary("s"),
                s -> s.record(2))
            .seenAs(summary -> summary.count() + " up to " + summary.max())
            .kept("Summary.record"),
        doing(
                "a concurrent HdrHistogram",
                () -> new ConcurrentHistogram(2),
                h -> h.recordValue(9_000))
            .seenAs(h -> h.getTotalCount() + " up to " + h.getMaxValue())
            .kept("recordValue"),
        on(
                "a recorder's interval",
                () -> new Recorder(2),
                recorder -> {
                  recorder.recordValue(5);
                  return recorder.getIntervalHistogram().getTotalCount();
                })
            .seenAs(recorder -> "")
            .kept("getIntervalHistogram"));
  }

  @TestFactory
  Stream<DynamicTest> poolsAndBuffers() {
    return tests(
        on("a borrowed object", SharedLibrarySnippets::pool, GenericObjectPool::borrowObject)
            .seenAs(SharedLibrarySnippets::counts)
            .kept("borrowObject"),
        doing(
                "a returned object",
                SharedLibrarySnippets::pool,
                p -> p.returnObject(p.borrowObject()))
            .seenAs(SharedLibrarySnippets::counts)
            .kept("returnObject"),
        on("Netty's buffer", Unpooled::buffer, buffer -> buffer.writeLong(7).writerIndex())
            .seenAs(ByteBufUtil::hexDump)
            .kept("writeLong"),
        on("Netty's reference count", Unpooled::buffer, buffer -> buffer.retain().refCnt())
            .seenAs(buffer -> buffer.refCnt())
            .kept("retain"),
        on(
                "Netty's pool",
                () -> new PooledByteBufAllocator(false, 1, 0, 8192, 4, 0, 0, false),
                pool -> pool.heapBuffer(64).writeInt(7).arrayOffset())
            .seenAs(pool -> pool.metric().heapArenas().get(0).numActiveAllocations())
            .kept("heapBuffer"),
        on("a write to Okio's buffer", Buffer::new, buffer -> buffer.writeUtf8("ab").size())
            .kept("writeUtf8"),
        on("a read that recycles", () -> new Buffer().writeUtf8("ab"), Buffer::readUtf8)
            .kept("readUtf8"));
  }

  @TestFactory
  Stream<DynamicTest> concurrentStructures() {
    return tests(
        on("JCTools' array queue", () -> new MpscArrayQueue<>(4), queue -> queue.offer(1))
            .seenAs(queue -> List.copyOf(queue))
            .kept("MpscArrayQueue.offer"),
        on("JCTools' chunked queue", () -> new SpscChunkedArrayQueue<>(16), queue -> queue.offer(1))
            .seenAs(Queue::size)
            .kept("ArrayQueue.offer"),
        on("JCTools' map", NonBlockingHashMap::new, map -> map.put(map.size(), 1))
            .kept("NonBlockingHashMap.put"),
        on(
                "a synchronized multiset",
                () -> SynchronizedMultiSet.synchronizedMultiSet(new HashMultiSet<>()),
                b -> b.add(1, 2))
            .kept("SynchronizedMultiSet.add"),
        on("a map of locked buckets", StaticBucketMap::new, map -> map.put(map.size(), 1))
            .seenAs(HashMap::new)
            .kept("StaticBucketMap.put"),
        on(
                "a circuit breaker",
                () -> new ThresholdCircuitBreaker(1),
                b -> b.incrementAndCheckState(2L))
            .seenAs(ThresholdCircuitBreaker::isOpen)
            .kept("incrementAndCheckState"),
        doing(
                "a wrapper that another library calls",
                () -> TransformedList.transformingList(new CopyOnWriteArrayList<>(), item -> item),
                list -> Iterators.addAll(list, List.of(1).iterator()))
            .kept("TransformedCollection.add within com.google.common.collect.Iterators.addAll"),
        on("Scala's trie map", TrieMap<String, Integer>::new, map -> map.put("a", 1))
            .kept("TrieMap.put"),
        on(
                "Spring's LRU cache",
                () -> new ConcurrentLruCache<>(2, String::valueOf),
                c -> c.get(c.size()))
            .seenAs(ConcurrentLruCache::size)
            .kept("ConcurrentLruCache.get"),
        on("Spring's soft map", ConcurrentReferenceHashMap::new, map -> map.put(map.size(), 1))
            .kept("ConcurrentReferenceHashMap.put"),
        doing("Spring's cache", () -> new ConcurrentMapCache("c"), cache -> cache.put("a", 1))
            .seenAs(ConcurrentMapCache::getNativeCache)
            .kept("ConcurrentMapCache.put"));
  }

  private static Snippet<Cache<String, Integer>> inGuavaCache(
      String name, Snippet.Change<Cache<String, Integer>> change) {
    return doing(name, SharedLibrarySnippets::guavaCache, change)
        .seenAs(cache -> new TreeMap<>(cache.asMap()) + " of " + cache.size());
  }

  private static Cache<String, Integer> guavaCache() {
    Cache<String, Integer> cache =
        CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(2).build();
    cache.put("a", 1);
    cache.put("b", 2);
    return cache;
  }

  private static Snippet<com.github.benmanes.caffeine.cache.Cache<String, Integer>> inCaffeine(
      String name,
      Snippet.Change<com.github.benmanes.caffeine.cache.Cache<String, Integer>> change) {
    return doing(name, SharedLibrarySnippets::caffeineCache, change)
        .seenAs(
            cache ->
                new TreeMap<>(cache.asMap())
                    + " weighing "
                    + cache.policy().eviction().orElseThrow().weightedSize());
  }

  private static com.github.benmanes.caffeine.cache.Cache<String, Integer> caffeineCache() {
    var cache =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(100)
            .weigher((String key, Integer value) -> value)
            .build();
    cache.put("a", 1);
    return cache;
  }

  static GenericObjectPool<StringBuilder> pool() {
    GenericObjectPoolConfig<StringBuilder> config = new GenericObjectPoolConfig<>();
    config.setJmxEnabled(false);
    return new GenericObjectPool<>(
        new BasePooledObjectFactory<>() {
          @Override
          public StringBuilder create() {
            return new StringBuilder("pooled");
          }

          @Override
          public PooledObject<StringBuilder> wrap(StringBuilder builder) {
            return new DefaultPooledObject<>(builder);
          }
        },
        config);
  }

  private static List<Number> counts(GenericObjectPool<?> pool) {
    return List.of(pool.getNumActive(), pool.getNumIdle(), pool.getBorrowedCount());
  }
}
