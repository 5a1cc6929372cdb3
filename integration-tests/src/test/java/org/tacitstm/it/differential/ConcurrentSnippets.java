package org.tacitstm.it.differential;

import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** {@code java.util.concurrent}: reads and local use are revocable, and updates are kept. */
@SuppressWarnings("LockNotBeforeTry") // Nothing lies between the two calls.
class ConcurrentSnippets {
  private static final List<Integer> NUMBERS = List.of(3, 1, 2);

  /** Keys that all fall into one bin, which becomes a tree. */
  private record Colliding(int number) implements Comparable<Colliding> {
    @Override
    public int hashCode() {
      return 1;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Colliding key && key.number == number;
    }

    @Override
    public int compareTo(Colliding other) {
      return Integer.compare(number, other.number);
    }
  }

  private static final class Shelf {
    static final AtomicIntegerFieldUpdater<Shelf> STOCK =
        AtomicIntegerFieldUpdater.newUpdater(Shelf.class, "stock");

    volatile int stock = 10;
    private volatile long sold;
    private volatile String label = "";

    String sellThroughNewUpdaters() {
      AtomicLongFieldUpdater.newUpdater(Shelf.class, "sold").incrementAndGet(this);
      AtomicIntegerFieldUpdater.newUpdater(Shelf.class, "stock").decrementAndGet(this);
      AtomicReferenceFieldUpdater.newUpdater(Shelf.class, String.class, "label").set(this, "sale");
      return label + sold + " " + stock;
    }

    @Override
    public String toString() {
      return "stock " + stock;
    }
  }

  private static ConcurrentHashMap<String, Integer> map() {
    return new ConcurrentHashMap<>(Map.of("a", 1, "b", 2));
  }

  private static Map<Colliding, Integer> colliding() {
    Map<Colliding, Integer> map = new ConcurrentHashMap<>();
    IntStream.range(0, 40).forEach(i -> map.put(new Colliding(i), i));
    return map;
  }

  private static byte[] serialized(Object object) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    }
    return bytes.toByteArray();
  }

  private static List<Object> readAll(Queue<Integer> queue) {
    List<Object> seen = new ArrayList<>(List.of(queue.size(), queue.isEmpty(), queue.element()));
    for (Integer element : queue) {
      seen.add(element);
    }
    queue.forEach(seen::add);
    seen.addAll(List.of(queue.contains(2), queue.toString(), queue.stream().toList()));
    seen.addAll(List.of(queue.toArray(new Integer[0])));
    return seen;
  }

  private static List<Object> useAll(Queue<Integer> queue) {
    queue.addAll(NUMBERS);
    queue.removeIf(number -> number == 2);
    queue.add(queue.remove());
    return readAll(queue);
  }

  @TestFactory
  Stream<DynamicTest> reads() {
    return tests(
        on(
            "updates that miss",
            ConcurrentSnippets::map,
            map ->
                map.remove("c")
                    + " "
                    + map.replace("c", 1)
                    + map.computeIfPresent("c", (key, old) -> 1)),
        on("polling an empty queue", ConcurrentLinkedQueue<Integer>::new, Queue::poll),
        on("polling an empty blocking deque", LinkedBlockingDeque<Integer>::new, Queue::poll),
        on("a phaser", () -> new Phaser(2), Phaser::getUnarrivedParties).seenAs(Phaser::getPhase),
        on(
            "a map",
            ConcurrentSnippets::map,
            map ->
                map.get("a")
                    + " "
                    + new TreeMap<>(map)
                    + map.values().stream().mapToInt(n -> n).sum()
                    + Collections.list(map.keys())),
        on("a map's tree bin", ConcurrentSnippets::colliding, map -> map.get(new Colliding(17))),
        on(
            "computeIfAbsent that hits",
            ConcurrentSnippets::map,
            map -> map.computeIfAbsent("a", key -> 9)),
        on("putIfAbsent that hits", ConcurrentSnippets::map, map -> map.putIfAbsent("b", 9)),
        on(
            "a list found in a map",
            () -> new ConcurrentHashMap<>(Map.of(1, new ArrayList<Integer>())),
            map -> map.computeIfAbsent(1, key -> new ArrayList<>()).add(2)),
        on(
            "a skip list",
            () -> new ConcurrentSkipListMap<>(map()),
            map ->
                List.of(
                    map.get("a"),
                    map.lastEntry(),
                    map.ceilingKey("aa"),
                    map.headMap("b").toString(),
                    map.size(),
                    map.computeIfAbsent("a", key -> 9))),
        on(
            "a skip list set",
            () -> new ConcurrentSkipListSet<>(NUMBERS),
            set -> set.descendingSet().stream().toList()),
        on(
            "a copy-on-write list",
            () -> new CopyOnWriteArrayList<>(NUMBERS),
            list -> list.indexOf(2) + " " + list.containsAll(NUMBERS) + list.stream().toList()),
        on(
            "a linked queue",
            () -> new ConcurrentLinkedQueue<>(NUMBERS),
            ConcurrentSnippets::readAll),
        on(
            "a linked deque",
            () -> new ConcurrentLinkedDeque<>(NUMBERS),
            ConcurrentSnippets::readAll),
        on(
            "a transfer queue",
            () -> new LinkedTransferQueue<>(NUMBERS),
            ConcurrentSnippets::readAll),
        on(
            "a blocking queue",
            () -> new LinkedBlockingQueue<>(NUMBERS),
            ConcurrentSnippets::readAll),
        on(
            "a blocking deque",
            () -> new LinkedBlockingDeque<>(NUMBERS),
            ConcurrentSnippets::readAll),
        on(
            "an array queue",
            () -> new ArrayBlockingQueue<>(4, false, NUMBERS),
            ConcurrentSnippets::readAll),
        on(
            "a priority queue",
            () -> new PriorityBlockingQueue<>(NUMBERS),
            ConcurrentSnippets::readAll),
        on(
            "a queue of builders",
            () -> new LinkedBlockingQueue<>(List.of(new StringBuilder())),
            queue -> queue.peek().append('x') + " " + queue),
        on("an atomic array", () -> new AtomicLongArray(2), array -> array.get(1) + array.length()),
        on(
            "an array of references",
            () -> new AtomicReferenceArray<>(new String[] {"a"}),
            array -> array.get(0)),
        on(
                "a stamped reference",
                () -> new AtomicStampedReference<>("a", 1),
                stamped -> stamped.getReference() + stamped.getStamp())
            .seenAs(AtomicStampedReference::getStamp),
        on("an accumulator", () -> new DoubleAccumulator(Math::max, 1), DoubleAccumulator::get),
        on("a field updater", Shelf::new, Shelf.STOCK::get),
        on(
                "a done future",
                () -> CompletableFuture.completedFuture(1),
                done -> done.join() + done.get() + done.getNow(0))
            .seenAs(Future::isDone),
        on(
                "a stage of a done future",
                () -> CompletableFuture.completedFuture(new int[1]),
                done -> done.thenApply(count -> ++count[0]).join())
            .seenAs(Future::get),
        on(
                "a pending future",
                CompletableFuture<Integer>::new,
                pending -> pending.isDone() + " " + pending.getNow(0))
            .seenAs(Future::isDone),
        on("a latch", () -> new CountDownLatch(2), CountDownLatch::getCount)
            .seenAs(CountDownLatch::getCount),
        on("a semaphore", () -> new Semaphore(2), Semaphore::availablePermits)
            .seenAs(Semaphore::availablePermits),
        on("a lock", ReentrantLock::new, ReentrantLock::isHeldByCurrentThread)
            .seenAs(ReentrantLock::isLocked),
        on(
                "a pool",
                () -> new ScheduledThreadPoolExecutor(1),
                pool -> pool.getActiveCount() + " " + pool.isShutdown() + pool.getQueue().size())
            .seenAs(ExecutorService::isShutdown),
        on(
            "shared properties",
            Properties::new,
            properties -> properties.getProperty("key", "none")));
  }

  @TestFactory
  Stream<DynamicTest> localUse() {
    return tests(
        local("new updaters of private fields", () -> new Shelf().sellThroughNewUpdaters()),
        local(
            "the thread's normal distribution",
            () -> Double.isFinite(ThreadLocalRandom.current().nextGaussian())),
        local("taking", () -> new LinkedBlockingQueue<>(NUMBERS).take()),
        local("an open latch", () -> new CountDownLatch(0).await(1, TimeUnit.SECONDS)),
        local(
            "a stream of the thread's generator",
            () -> ThreadLocalRandom.current().ints(2, 0, 1).sum()),
        local("a map that grows", () -> colliding().size()),
        local(
            "a map's views",
            () -> {
              ConcurrentHashMap<String, Integer> map = map();
              map.merge("a", 5, Integer::sum);
              map.computeIfAbsent("c", String::length);
              map.entrySet().forEach(entry -> entry.setValue(entry.getValue() + 1));
              map.keySet().removeIf("b"::equals);
              return map;
            }),
        local("a key set", () -> ConcurrentHashMap.newKeySet().add(1)),
        local(
            "concurrent grouping",
            () ->
                NUMBERS.parallelStream()
                    .collect(Collectors.groupingByConcurrent(n -> n % 2, Collectors.counting()))),
        local("a skip list", () -> new ConcurrentSkipListSet<>(NUMBERS).tailSet(2).pollFirst()),
        local("a copy-on-write set", () -> new CopyOnWriteArraySet<>(NUMBERS).add(4)),
        local("a linked queue", () -> useAll(new ConcurrentLinkedQueue<>())),
        local("a blocking queue", () -> useAll(new LinkedBlockingQueue<>())),
        local("an array queue", () -> useAll(new ArrayBlockingQueue<>(3))),
        local("a priority queue", () -> useAll(new PriorityBlockingQueue<>())),
        local(
            "a counter in a lambda",
            () -> {
              AtomicInteger count = new AtomicInteger();
              NUMBERS.forEach(count::addAndGet);
              return count.updateAndGet(n -> n * 2);
            }),
        local(
            "an adder",
            () -> {
              LongAdder adder = new LongAdder();
              NUMBERS.forEach(adder::add);
              return adder.sumThenReset();
            }),
        local("an atomic array", () -> new AtomicIntegerArray(2).incrementAndGet(1)),
        local("a field updater", () -> Shelf.STOCK.decrementAndGet(new Shelf())),
        local(
            "a chain of stages",
            () -> {
              CompletableFuture<Integer> first = new CompletableFuture<>();
              CompletableFuture<Integer> last =
                  first.thenApply(n -> n + 1).thenCombine(first, Integer::sum);
              first.complete(1);
              return last.join();
            }),
        local(
            "a task",
            () -> {
              FutureTask<Integer> task = new FutureTask<>(() -> 1);
              task.run();
              return task.get();
            }),
        local(
            "a read-write lock",
            () -> {
              Lock lock = new ReentrantReadWriteLock().readLock();
              lock.lock();
              lock.unlock();
              return lock.tryLock();
            }),
        local(
            "properties",
            () -> {
              Properties properties = new Properties();
              properties.load(new StringReader("a=1"));
              return properties.setProperty("a", "2") + " " + properties;
            }),
        local(
            "a seeded generator",
            () -> new Random(7).ints(3, 0, 9).sum() + new Random(7).nextGaussian()),
        local(
            "unseeded generators",
            () ->
                new SplittableRandom().nextInt(1)
                    + new Random().nextInt(1)
                    + RandomGenerator.of("L64X128MixRandom").nextInt(1)),
        local(
            "shuffling",
            () -> {
              List<Integer> list = new ArrayList<>(NUMBERS);
              Collections.shuffle(list);
              return new TreeSet<>(list);
            }));
  }

  @TestFactory
  Stream<DynamicTest> updates() {
    return tests(
        on("a shared generator", () -> new Random(1), Random::nextGaussian)
            .seenAs(ConcurrentSnippets::serialized)
            .kept("nextGaussian"),
        on("a removal that hits", ConcurrentSnippets::map, map -> map.remove("a"))
            .kept("ConcurrentHashMap.remove"),
        on("polling", () -> new ArrayBlockingQueue<>(3, false, NUMBERS), Queue::poll)
            .kept("ArrayBlockingQueue.poll"),
        on("a counter", AtomicLong::new, AtomicLong::incrementAndGet)
            .kept("AtomicLong.incrementAndGet"),
        on("a flag", AtomicBoolean::new, flag -> flag.compareAndSet(false, true))
            .kept("AtomicBoolean.compareAndSet"),
        on(
                "a reference",
                () -> new AtomicReference<>(""),
                text -> text.updateAndGet(old -> old + "x"))
            .kept("AtomicReference"),
        doing("an adder", LongAdder::new, LongAdder::increment).kept("LongAdder.increment"),
        on("an atomic array", () -> new AtomicIntegerArray(1), array -> array.addAndGet(0, 2))
            .kept("AtomicIntegerArray"),
        on("a field updater", Shelf::new, Shelf.STOCK::decrementAndGet).kept("decrementAndGet"),
        on("a put", ConcurrentSnippets::map, map -> map.put("c", 3)).kept("ConcurrentHashMap.put"),
        on(
                "computeIfAbsent that misses",
                ConcurrentSnippets::map,
                map -> map.computeIfAbsent("c", String::length))
            .kept("computeIfAbsent"),
        doing(
                "a map's iterator",
                ConcurrentSnippets::map,
                map -> {
                  Iterator<String> keys = map.keySet().iterator();
                  keys.next();
                  keys.remove();
                })
            .kept("remove"),
        doing(
                "a queue's iterator",
                () -> new ConcurrentLinkedQueue<>(NUMBERS),
                queue -> {
                  Iterator<Integer> elements = queue.iterator();
                  elements.next();
                  elements.remove();
                })
            .kept("ConcurrentLinkedQueue"),
        on(
                "a skip list's view",
                () -> new ConcurrentSkipListSet<>(NUMBERS),
                set -> set.tailSet(2).pollFirst())
            .kept("ConcurrentSkipList"),
        on("an offer", LinkedBlockingQueue<Integer>::new, queue -> queue.offer(1)).kept("offer"),
        on("a take", () -> new LinkedBlockingQueue<>(NUMBERS), BlockingQueue::take).kept("take"),
        on("a copy-on-write list", CopyOnWriteArrayList<Integer>::new, list -> list.add(1))
            .kept("CopyOnWriteArrayList.add"),
        doing("a latch", () -> new CountDownLatch(2), CountDownLatch::countDown)
            .seenAs(CountDownLatch::getCount)
            .kept("countDown"),
        doing("a permit", () -> new Semaphore(2), Semaphore::acquire)
            .seenAs(Semaphore::availablePermits)
            .kept("acquire"),
        on("a future", CompletableFuture<Integer>::new, future -> future.complete(1))
            .seenAs(Future::isDone)
            .kept("complete"),
        on("shared properties", Properties::new, properties -> properties.setProperty("a", "1"))
            .kept("put"),
        on(
                "a splittable generator",
                () -> new SplittableRandom[] {new SplittableRandom(1)},
                random -> random[0].nextInt())
            .seenAs(random -> ""),
        doing(
                "a lock that is released",
                ReentrantLock::new,
                lock -> {
                  lock.lock();
                  lock.unlock();
                })
            .seenAs(ReentrantLock::isLocked)
            .irrevocable());
  }
}
