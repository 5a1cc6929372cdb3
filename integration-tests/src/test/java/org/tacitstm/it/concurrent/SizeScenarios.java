package org.tacitstm.it.concurrent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tacitstm.Stm;
import org.tacitstm.TransactionTimeoutException;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.StaysRevocable;
import org.tacitstm.it.support.Transactions.Action;

/** Large transactions, and what is kept after them. */
@ExtendWith(StaysRevocable.class)
class SizeScenarios {
  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Box box = new Box();
  private Object held;

  @Atomic
  private static void incrementAll(int[] cells) {
    for (int i = 0; i < cells.length; i++) {
      cells[i]++;
    }
  }

  @Test
  void aMillionAccessesCommitAndTheLogsShrinkAfterwards() {
    int[] cells = new int[500_000];
    long before = heapInUse();

    incrementAll(cells);
    for (int i = 0; i < 1000; i++) {
      committed(() -> box.value++);
    }

    assertEquals(cells.length, IntStream.of(cells).sum());
    long kept = heapInUse() - before;
    assertTrue(kept < 4_000_000, kept + " bytes are still in use");
  }

  @Test
  void manyNewObjectsAreEachRecognised() {
    long sum =
        Stm.atomic(
            () -> {
              Box[] boxes = new Box[100_000];
              Arrays.setAll(boxes, Box::new);
              rolledBack(() -> Stream.of(boxes).forEach(each -> each.value = 0));
              return Stream.of(boxes).mapToLong(each -> ++each.value).sum();
            });
    assertEquals(100_000L * 100_001 / 2, sum);
  }

  private static void assumeLinearAlgorithm() {
    assumeTrue(Set.of("auto", "tl2", "norec").contains(Stm.algorithm()));
  }

  private static long bytesAllocatedBy(Runnable work) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    work.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  @Test
  void tenTimesTheAccessesTakeAboutTenTimesTheMemory() {
    assumeLinearAlgorithm();
    incrementAll(new int[1]);
    int[] few = new int[50_000];
    int[] many = new int[500_000];
    long small = Background.call(() -> bytesAllocatedBy(() -> incrementAll(few))).result();
    long large = Background.call(() -> bytesAllocatedBy(() -> incrementAll(many))).result();
    // Logs double as they grow, which can cost up to twice the proportion.
    assertTrue(large < 20 * small, small + " and " + large + " bytes");
  }

  @Test
  void anAccessAllocatesNothing() {
    assumeLinearAlgorithm();
    int[] cells = new int[100];
    Runnable transactions =
        () -> {
          for (int i = 0; i < 1000; i++) {
            incrementAll(cells);
          }
        };
    transactions.run();
    long bytes = bytesAllocatedBy(transactions);
    assertTrue(bytes < 200_000, bytes + " bytes for 200,000 accesses");
  }

  @Test
  void theLogsDropWhatTheyReferredTo() {
    List<WeakReference<Object>> references = new ArrayList<>();
    touchAndForget(references);
    System.gc();
    assertEquals(
        List.of(), references.stream().map(Reference::get).filter(Objects::nonNull).toList());
  }

  private void touchAndForget(List<WeakReference<Object>> references) {
    Box read = new Box(1);
    Box written = new Box(2);
    Box undone = new Box(3);
    Box awaited = new Box(4);
    held = new Box(5);
    Stream.of(read, written, undone, awaited, held)
        .map(WeakReference<Object>::new)
        .forEach(references::add);
    Action waiting = () -> Stm.retry(Duration.ofMillis(awaited.value));
    assertThrows(TransactionTimeoutException.class, () -> committed(waiting));
    rolledBack(() -> held = undone);
    committed(
        () -> {
          held = null;
          written.value += read.value;
          Stm.afterCommit(() -> written.value++);
          Stm.afterRollback(() -> read.value++);
          references.add(new WeakReference<>(new Box(6)));
        });
  }

  private static long heapInUse() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
