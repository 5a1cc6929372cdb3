package org.tacitstm.it.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;

/**
 * A new object is known by the hash in its header, which the JVM also uses for locks and
 * collections. An undo shows what was taken for new: that keeps its contents. Needs a small heap.
 */
class NewnessScenarios {
  private final Box shared = new Box();
  @Untracked private Box escaped;
  @Untracked private int hash;

  private void assertStaysNew(Consumer<Box> treatment) {
    long irrevocable = Stm.statistics().irrevocable();
    rolledBack(
        () -> {
          Box box = new Box(1);
          escaped = box;
          hash = System.identityHashCode(box);
          shared.value++;
          treatment.accept(box);
          box.value += 10;
          rolledBack(() -> box.value += 100);
          synchronized (box) {
            box.value += 1000;
          }
        });
    assertEquals(1011, escaped.value);
    assertEquals(0, shared.value);
    assertEquals(hash, System.identityHashCode(escaped));
    assertEquals(irrevocable, Stm.statistics().irrevocable());

    Box old = escaped;
    rolledBack(() -> old.value = new Box(5).value);
    assertEquals(1011, old.value);
  }

  private record Key(int number) {}

  private record SharedKey(int number) {}

  private long irrevocableWhileLocking(Supplier<Object> lock) {
    long before = Stm.statistics().irrevocable();
    int start = shared.value;
    Background.inParallel(
        3,
        thread ->
            committed(
                () -> {
                  synchronized (lock.get()) {
                    shared.value++;
                  }
                }));
    assertEquals(start + 3, shared.value);
    return Stm.statistics().irrevocable() - before;
  }

  @Test
  void anImmutableObjectIsKnownAsNewOnceItIsLocked() {
    assertEquals(0, irrevocableWhileLocking(() -> new Key(1)));
    assertEquals(0, irrevocableWhileLocking(() -> Optional.of(shared)));
  }

  @Test
  void anImmutableObjectFromAnEarlierTransactionIsASharedMonitor() {
    SharedKey old = Stm.atomic(() -> new SharedKey(1));
    assertEquals(3, irrevocableWhileLocking(() -> old));
    assertEquals(0, irrevocableWhileLocking(() -> new SharedKey(2)));
  }

  @Test
  void whileItIsLocked() {
    assertStaysNew(
        box -> {
          synchronized (box) {
            rolledBack(() -> box.value = -1);
          }
        });
  }

  @Test
  void afterItsMonitorHasBeenInflated() {
    assertStaysNew(NewnessScenarios::inflate);
  }

  @Test
  void afterACollection() {
    assertStaysNew(box -> collect());
  }

  @Test
  void afterMoreGarbageThanTheHeapHolds() {
    assertStaysNew(
        box -> {
          for (int i = 0; i < 2_000_000; i++) {
            long[] garbage = new long[4];
            garbage[i & 3] = i;
            box.value += (int) (garbage[i & 3] - i);
          }
        });
  }

  @Test
  void afterMoreLargeArraysThanTheHeapHolds() {
    assertStaysNew(
        box -> {
          for (int i = 0; i < 1000; i++) {
            byte[] garbage = new byte[200_000];
            box.value += garbage[i]++;
          }
        });
  }

  @Test
  void anOldObjectIsUndoneWhateverItsHeaderHolds() {
    Box locked = new Box();
    Box inflated = new Box();
    inflate(inflated);
    synchronized (locked) {
      rolledBack(() -> locked.value = inflated.value = shared.value = new Box(7).value);
    }
    assertEquals(0, locked.value + inflated.value + shared.value);
  }

  @Test
  void hashesStayDistinctAndSurviveCollections() {
    Box[] boxes = new Box[20_000];
    for (int i = 0; i < boxes.length; i++) {
      int at = i;
      committed(() -> boxes[at] = new Box(0));
      boxes[i].value = boxes[i].hashCode();
    }
    collect();
    Set<Integer> hashes = new HashSet<>();
    for (Box box : boxes) {
      assertEquals(box.value, box.hashCode());
      hashes.add(box.value);
    }
    assertTrue(hashes.size() > boxes.length * 0.99, hashes.size() + " hashes");
  }

  @Untracked
  @SuppressWarnings("WaitNotInLoop") // It waits for nothing.
  private static void inflate(Object lock) {
    synchronized (lock) {
      try {
        lock.wait(1);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  @Untracked
  private static void collect() {
    System.gc();
  }
}
