package org.tacitstm.it.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;

/** Real threads, whose transactions keep moving {@code auto} between the gate and locks. */
class SwitchingScenarios {
  private static final int ROUNDS = Integer.getInteger("tacit.switching.rounds", 1500);
  private static final int ACCOUNTS = 8;

  // Money moves between these, and their total stays zero.
  private final Box[] boxes = Stream.generate(Box::new).limit(ACCOUNTS).toArray(Box[]::new);
  private final int[][] rows = new int[2][5 * ACCOUNTS];
  private final Map<Integer, Integer> tree = new TreeMap<>();

  private final Object monitor = new Object();
  private final AtomicInteger effects = new AtomicInteger();
  private int committedEffects;
  private Box published = new Box();
  private final Witness witness = new Witness();

  @Untracked
  private static final class Witness {
    volatile int tornViews;
    volatile int overlaps;
    volatile boolean writing;
    volatile boolean enough;
    final AtomicInteger irrevocable = new AtomicInteger();

    void saw(int total) {
      if (total != 0) {
        tornViews = 1;
      }
    }

    void beIrrevocable() {
      if (irrevocable.incrementAndGet() != 1) {
        overlaps = 1;
      }
      LockSupport.parkNanos(20_000);
      irrevocable.decrementAndGet();
    }

    void dawdle(long nanos) {
      LockSupport.parkNanos(nanos);
    }
  }

  private void move() {
    int from = ThreadLocalRandom.current().nextInt(ACCOUNTS);
    int to = ThreadLocalRandom.current().nextInt(ACCOUNTS);
    boxes[from].value -= 2 + rows[0].length;
    boxes[to].value++;
    for (int i = 0; i < 5 * ACCOUNTS; i++) {
      rows[to & 1][i]++;
    }
    Integer moved = tree.remove(from);
    tree.merge(to, moved == null ? 1 : moved + 1, Integer::sum);
  }

  private int total() {
    int total = 0;
    for (int balance : tree.values()) {
      total += balance;
    }
    for (Box box : boxes) {
      total += box.value;
    }
    for (int[] row : rows) {
      for (int cell : row) {
        total += cell;
      }
    }
    return total;
  }

  @Untracked
  private int totalUntracked() {
    return total();
  }

  @Atomic
  private void moveSlowly() {
    move();
    witness.dawdle(ThreadLocalRandom.current().nextInt(200) == 0 ? 3_000_000 : 0);
    witness.saw(total());
  }

  @Atomic
  private void replaceARow() {
    int[] old = rows[0];
    int[] row = new int[old.length];
    rows[0] = row;
    for (int i = 0; i < row.length; i++) {
      row[i] = old[i];
    }
  }

  @Atomic
  private void moveWithAMonitor() {
    move();
    synchronized (monitor) {
      witness.beIrrevocable();
    }
    effects.incrementAndGet();
    committedEffects++;
    move();
  }

  @Atomic
  private void auditAlone() {
    move();
    Stm.becomeIrrevocable();
    witness.beIrrevocable();
    witness.saw(totalUntracked());
  }

  private void privatize() {
    Box own =
        Stm.atomic(
            () -> {
              Box taken = published;
              published = new Box();
              return taken;
            });
    witness.saw(own.value);
    own.value = 1;
    witness.dawdle(1000);
    witness.saw(own.value - 1);
  }

  private void now(int oneIn, Runnable rare) {
    if (ThreadLocalRandom.current().nextInt(oneIn) == 0) {
      rare.run();
    }
  }

  /** They are slow, and so are given locks, which they then give up halfway. */
  @Test
  void transactionsWithVeryManyLocksEachTakeEffectOnce() {
    int runs = 12;
    Box[][] own = new Box[2][30_000];
    for (Box[] ofThread : own) {
      Arrays.setAll(ofThread, i -> new Box());
    }
    Background.inParallel(
        own.length,
        thread -> {
          for (int run = 0; run < runs; run++) {
            Stm.atomic(
                () -> {
                  for (Box box : own[thread]) {
                    box.value++;
                  }
                  witness.dawdle(15_000_000);
                  published.value++;
                });
          }
        });
    assertEquals(own.length * runs, published.value);
    assertEquals(0, Stream.of(own).flatMap(Stream::of).filter(box -> box.value != runs).count());
  }

  @Test
  void everyKindOfTransactionAtOnce() {
    Background.race(
        ROUNDS,
        () -> committed(this::move),
        () -> committed(() -> witness.saw(total() + published.value)),
        () ->
            rolledBack(
                () -> {
                  published.value++;
                  move();
                }),
        () ->
            committed(
                () -> {
                  rolledBack(this::move);
                  replaceARow();
                }),
        this::moveSlowly,
        this::privatize,
        () -> {
          committed(this::move);
          now(10, this::moveWithAMonitor);
          now(30, this::auditAlone);
        });
    assertEquals(0, witness.tornViews, "torn views");
    assertEquals(0, witness.overlaps, "overlapping irrevocable transactions");
    assertEquals(0, total(), Arrays.toString(boxes));
    assertTrue(committedEffects > 0);
    assertEquals(committedEffects, effects.get());
  }

  @Atomic
  private void writeUntilTold(Box own) {
    witness.writing = true;
    while (!witness.enough) {
      own.value++;
      witness.dawdle(100_000);
    }
  }

  @Test
  void aWriterThatNeverEndsDoesNotStopTransactionsOnOtherData() {
    committed(Stm::becomeIrrevocable); // Ends any locking phase, so that the writer takes the gate.
    Box own = new Box();
    committed(this::move);
    Background<Void> writer = Background.run(() -> writeUntilTold(own));
    awaitThat("the writer", () -> witness.writing);
    Background<Void> others =
        Background.run(
            () -> {
              for (int i = 0; i < 1000; i++) {
                committed(this::move);
                assertEquals(0, Stm.atomic(this::total));
              }
            });
    try {
      awaitThat("the other transactions", others::isDone);
    } finally {
      witness.enough = true;
    }
    others.result();
    writer.result();
  }
}
