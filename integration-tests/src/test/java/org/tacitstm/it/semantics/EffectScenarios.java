package org.tacitstm.it.semantics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Background.inParallel;
import static org.tacitstm.it.support.Transactions.assertMentions;
import static org.tacitstm.it.support.Transactions.assertRightEvenIfIrrevocable;
import static org.tacitstm.it.support.Transactions.assertTransparent;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;
import static org.tacitstm.it.support.Transactions.unchecked;
import static org.tacitstm.it.support.Transactions.whyIrrevocable;

import java.beans.PropertyChangeSupport;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Hashtable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Stack;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Effect;
import org.tacitstm.it.support.LeavesChangesBehind;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions;
import org.tacitstm.it.support.Transactions.Action;

/** What cannot be undone happens once. */
@SuppressWarnings("JdkObsolete") // Users write such code.
@ExtendWith(LeavesChangesBehind.class)
class EffectScenarios {
  private final Box box = new Box();
  private final Trace trace = new Trace();

  @TestFactory
  Stream<DynamicTest> happensOnceAndIsNamedByRetry(@TempDir Path folder) throws IOException {
    return Effect.all(folder).stream().map(e -> dynamicTest(e.name(), () -> assertHappensOnce(e)));
  }

  private void assertHappensOnce(Effect effect) {
    long irrevocable = Stm.statistics().irrevocable();
    Action action =
        () -> {
          box.value++;
          effect.action().run();
          box.value++;
          Stm.retry();
        };

    assertMentions(
        assertThrows(IllegalStateException.class, () -> committed(action)), effect.call());
    assertEquals(1, effect.occurrences().getAsLong());
    assertEquals(0, box.value);
    assertEquals(1, Stm.statistics().irrevocable() - irrevocable);
  }

  @Test
  void anEffectSeesWhatTheTransactionHasWritten(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("file");
    byte[] bytes = {1, 2};
    try (OutputStream out = new FileOutputStream(file.toFile())) {
      rolledBack(
          () -> {
            bytes[0] = 9;
            out.write(bytes);
          });
    }
    assertArrayEquals(new byte[] {9, 2}, Files.readAllBytes(file));
    assertArrayEquals(new byte[] {1, 2}, bytes);
  }

  @Test
  void aTransactionSeesWhatItReadsFromAFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "one\ntwo\n");
    byte[] buffer = new byte[3];
    List<String> lines = new ArrayList<>();
    committed(
        () -> {
          buffer[0] = 1;
          try (InputStream in = new FileInputStream(file.toFile())) {
            box.value = in.read(buffer) + buffer[0];
          }
          lines.addAll(Files.readAllLines(file));
        });
    assertEquals(3 + 'o', box.value);
    assertEquals(List.of("one", "two"), lines);
  }

  @Test
  void codeAfterBecomeIrrevocableRunsOnceUnderContention() {
    Action once =
        () -> {
          box.value++;
          Stm.becomeIrrevocable();
          trace.add("after");
          Stm.becomeIrrevocable();
          box.value++;
        };
    inParallel(
        3,
        thread -> {
          for (int i = 0; i < 300; i++) {
            committed(thread == 0 ? () -> box.value++ : once);
          }
        });
    assertEquals(600, trace.count("after"));
    assertEquals(1500, box.value);
  }

  @Test
  void becomeIrrevocableNeedsATransaction() {
    assertThrows(IllegalStateException.class, Stm::becomeIrrevocable);
  }

  @Atomic(irrevocable = true)
  void irrevocably(Action action) {
    trace.add("irrevocably");
    unchecked(action);
  }

  @Test
  void anIrrevocableMethodRunsOnceEvenWhenNested() {
    irrevocably(() -> box.value++);
    committed(
        () -> {
          box.value++;
          irrevocably(() -> box.value++);
          assertTrue(whyIrrevocable().isPresent());
        });
    assertEquals(2, trace.count("irrevocably"));
    assertEquals(3, box.value);
  }

  @Test
  void anIrrevocableTransactionStillUndoesScopesAndCollections() {
    Map<Integer, Integer> map = new TreeMap<>();
    irrevocably(
        () -> {
          map.put(1, 1);
          rolledBack(() -> IntStream.range(0, 50).forEach(key -> map.put(key, -1)));
        });
    rolledBack(() -> irrevocably(map::clear));
    assertEquals(Map.of(1, 1), map);
  }

  @Test
  void anEffectInAnUndoneScopeKeepsTheTransactionIrrevocable() {
    AtomicInteger effects = new AtomicInteger();
    committed(
        () -> {
          rolledBack(effects::incrementAndGet);
          assertTrue(whyIrrevocable().isPresent());
        });
    assertEquals(1, effects.get());
  }

  @Test
  void anIrrevocableTransactionIsNotRunAgainForAClassInitializer() {
    class Late {
      static int value = 41;
    }
    rolledBack(() -> irrevocably(() -> Late.value++));
    assertEquals(1, trace.count("irrevocably"));
    assertEquals(41, Late.value);
  }

  @Test
  void anIrrevocableCommitWakesAWaiter() {
    Background<Integer> waiter =
        Background.call(() -> Stm.atomic(() -> box.value > 0 ? box.value : Transactions.retry()));
    waiter.awaitParked();
    irrevocably(() -> box.value = 3);
    awaitThat("a wake-up", waiter::isDone);
    assertEquals(3, waiter.result());
  }

  @Test
  void aConcurrentMapsCallbackRunsOnceAndItsWritesAreUndone() {
    Map<String, Integer> map = new ConcurrentHashMap<>();
    rolledBack(() -> map.computeIfAbsent("key", key -> ++box.value));
    assertEquals(Map.of("key", 1), map);
    assertEquals(0, box.value);
  }

  @Test
  void theWritesOfOtherCallbacksAreUndoneToo(@TempDir Path folder) throws IOException {
    Files.createFile(folder.resolve("file"));
    assertRightEvenIfIrrevocable(
        Box::new,
        box -> CompletableFuture.completedFuture(2).thenApply(n -> box.value += n).join());
    assertRightEvenIfIrrevocable(
        Box::new, box -> folder.toFile().list((in, name) -> ++box.value > 0));
    assertRightEvenIfIrrevocable(
        ArrayList<Path>::new,
        found ->
            Files.walkFileTree(
                folder,
                new SimpleFileVisitor<>() {
                  @Override
                  public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    found.add(file);
                    return FileVisitResult.CONTINUE;
                  }
                }));
    assertRightEvenIfIrrevocable(
        Box::new,
        box -> {
          PropertyChangeSupport listeners = new PropertyChangeSupport(box);
          listeners.addPropertyChangeListener(event -> box.value++);
          listeners.firePropertyChange("name", 1, 2);
          return box.value;
        });
  }

  @Test
  void aConcurrentMapSeesTheTransactionsWritesToItsKey() {
    List<Integer> key = new ArrayList<>(List.of(1));
    Map<List<Integer>, String> map = new ConcurrentHashMap<>(Map.of(List.of(1, 2), "found"));
    assertEquals("found", Stm.atomic(() -> key.add(2) ? map.get(key) : "not added"));
  }

  @Test
  void anUpdateOfAnAtomicIsNotLostAgainstPlainThreads() {
    AtomicLong counter = new AtomicLong();
    inParallel(
        2,
        thread -> {
          for (int i = 0; i < 5000; i++) {
            if (thread == 0) {
              committed(counter::incrementAndGet);
            } else {
              counter.incrementAndGet();
            }
          }
        });
    assertEquals(10_000, counter.get());
  }

  @Atomic
  synchronized boolean incrementLocked() {
    box.value++;
    return Thread.holdsLock(this);
  }

  @Test
  void monitorsExcludePlainThreadsAndAreFreeAfterwards() {
    inParallel(
        2,
        thread -> {
          for (int i = 0; i < 500; i++) {
            assertTrue(thread == 0 ? incrementLocked() : Stm.atomic(this::incrementLocked));
            rolledBack(this::incrementLocked);
            assertFalse(Thread.holdsLock(this));
          }
        });
    assertEquals(1000, box.value);
  }

  @Test
  void aTransactionInsideAMonitorCanTakeItAgain() {
    synchronized (this) {
      assertTrue(Stm.atomic(this::incrementLocked));
    }
  }

  @Test
  void aMonitorOnANewObjectIsFreeAfterARetry() {
    Object[] escaped = new Object[1];
    Supplier<Boolean> locked =
        () -> {
          Object lock = new Object();
          UntrackedScenarios.callBack(() -> escaped[0] = lock);
          synchronized (lock) {
            return Transactions.retry();
          }
        };
    assertFalse(Stm.atomic(() -> Stm.orElse(locked, () -> Thread.holdsLock(escaped[0]))));
  }

  @Test
  void notifyWakesAPlainThread() {
    Background<Void> waiter =
        Background.run(
            () -> {
              synchronized (box) {
                while (box.value == 0) {
                  box.wait();
                }
              }
            });
    waiter.awaitParked();
    committed(
        () -> {
          synchronized (box) {
            box.value = 1;
            box.notifyAll();
          }
        });
    awaitThat("the notified thread", waiter::isDone);
  }

  @Test
  void aLockTakenInsideIsReleasedByItsFinallyBlock() {
    ReentrantLock lock = new ReentrantLock();
    rolledBack(
        () -> {
          lock.lock();
          try {
            AtomicMethodScenarios.writeAndFail(box);
          } finally {
            lock.unlock();
          }
        });
    assertFalse(lock.isLocked());
    assertEquals(0, box.value);
  }

  @Test
  void synchronizedCollectionsAreUndone() {
    assertRightEvenIfIrrevocable(
        () -> Collections.synchronizedList(new ArrayList<>(List.of(1))), list -> list.add(2));
    assertRightEvenIfIrrevocable(() -> new StringBuffer("a"), text -> text.append(1).toString());
    assertRightEvenIfIrrevocable(() -> new Hashtable<>(Map.of(1, 2)), map -> map.put(1, 3));
    assertRightEvenIfIrrevocable(Stack::new, stack -> stack.push(1));
  }

  @Test
  void aParallelStreamSeesTheTransactionAndIsUndoneWithIt() {
    assertTransparent(
        () -> new int[2000],
        cells -> {
          Arrays.fill(cells, 1);
          IntStream.range(0, cells.length).parallel().forEach(i -> cells[i] += i);
          return IntStream.of(cells).boxed().toList().parallelStream().reduce(0, Integer::sum);
        });
  }

  @Test
  void aThreadStartedInsideRunsItsTransactionAfterTheCommit() {
    Background<Integer> child =
        Stm.atomic(
            () -> {
              box.value = 1;
              Background<Integer> started = Background.call(() -> Stm.atomic(() -> box.value));
              box.value = 2;
              return started;
            });
    assertEquals(2, child.result());
  }

  @TestFactory
  Stream<DynamicTest> waitingForWorkStartedInsideIsRefusedByName() {
    Runnable work = () -> committed(() -> trace.add("work " + box.value));
    ExecutorService pool = Executors.newCachedThreadPool();
    return Stream.of(
            refused(
                "join",
                () -> {
                  Thread thread = new Thread(work);
                  thread.start();
                  thread.join();
                }),
            refused("parallelPrefix", () -> Arrays.parallelPrefix(new int[9], Integer::sum)),
            refused("get", () -> pool.submit(work).get()),
            refused("join", () -> CompletableFuture.runAsync(work, pool).join()),
            refused("invokeAll", () -> pool.invokeAll(List.of(Executors.callable(work)))),
            refused(
                "await",
                () -> {
                  CountDownLatch done = new CountDownLatch(1);
                  pool.execute(
                      () -> {
                        work.run();
                        done.countDown();
                      });
                  done.await();
                }))
        .onClose(pool::shutdown);
  }

  private DynamicTest refused(String call, Action waiting) {
    return dynamicTest(
        call,
        () -> {
          Background<Void> caller =
              Background.run(
                  () ->
                      committed(
                          () -> {
                            box.value++;
                            waiting.run();
                          }));
          try {
            awaitThat("the refusal", caller::isDone);
          } finally {
            caller.thread().interrupt();
          }
          assertMentions(assertThrows(IllegalStateException.class, caller::result), call);
          assertEquals(0, Stm.atomic(() -> box.value));
        });
  }

  @Test
  void aStreamThatReadsAFileTracksTheFunctionsThatItCalls(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("lines"), "a\nb\n");
    List<String> seen = new ArrayList<>();
    Action reading =
        () -> {
          try (Stream<String> lines = Files.lines(file)) {
            lines.forEach(seen::add);
          }
        };
    rolledBack(reading);
    assertEquals(List.of(), seen);
    committed(reading);
    assertEquals(List.of("a", "b"), seen);
  }

  @Test
  void onlyASharedLocaleBuilderIsAnEffect() {
    assertTransparent(Box::new, unused -> new Locale.Builder().setLanguage("fr").build());
    Locale.Builder shared = new Locale.Builder();
    committed(
        () -> {
          shared.setLanguage("fr");
          assertTrue(whyIrrevocable().isPresent());
        });
  }

  @Test
  void matchingLocalesSeesWhatTheTransactionWrote() {
    List<Locale.LanguageRange> wanted = Locale.LanguageRange.parse("fr");
    assertTransparent(
        () -> new ArrayList<>(List.of(Locale.GERMAN)),
        offered -> {
          offered.add(Locale.FRENCH);
          return Locale.filter(wanted, offered);
        });
  }
}
