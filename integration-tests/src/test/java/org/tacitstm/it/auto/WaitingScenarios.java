package org.tacitstm.it.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Trace;

/** Who waits for whom: around an irrevocable transaction, and in a crowd that has retried. */
class WaitingScenarios {
  private static final int CROWD = 60;

  private final Box written = new Box();
  private final Box unrelated = new Box();
  private final AtomicLong counter = new AtomicLong();
  private final Queue<Integer> items = new ArrayDeque<>();
  private final List<Integer> served = new ArrayList<>();
  private final Trace trace = new Trace();

  /** Has only final fields, but locks itself. */
  private static final class Tally {
    private final List<Integer> values = new ArrayList<>();

    void add(int value) {
      synchronized (this) {
        values.add(value);
      }
    }
  }

  @Untracked
  private void pause() {
    trace.add("paused");
    awaitThat("leave to go on", () -> trace.count("go on") > 0);
  }

  @Atomic
  private void writeAndPause(Path file) throws IOException {
    written.value++;
    Files.writeString(file, "output");
    counter.incrementAndGet();
    pause();
    written.value++;
  }

  @Test
  void outputHoldsUpOnlyThoseWhoUseItsData(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("out.txt");
    Background<Void> writer = Background.run(() -> writeAndPause(file));
    awaitThat("a pause", () -> trace.count("paused") > 0);
    committed(() -> unrelated.value++);
    Background<Long> reader =
        Background.call(() -> Stm.atomic(() -> 10 * counter.get() + written.value)).awaitParked();
    Background<Long> counterReader = Background.call(() -> Stm.atomic(counter::get)).awaitParked();
    trace.add("go on");
    writer.result();
    assertEquals(12, reader.result());
    assertEquals(1, counterReader.result());
    assertEquals(1, trace.count("paused"));
    assertEquals("output", Files.readString(file));
  }

  @Atomic
  private int take() {
    if (items.isEmpty()) {
      Stm.retry();
    }
    return items.remove();
  }

  @Test
  void anItemCostsFarFewerRunsThanThereAreSleepers() {
    List<Background<Integer>> consumers =
        IntStream.range(0, CROWD).mapToObj(i -> Background.call(this::take).awaitParked()).toList();
    long before = Stm.statistics().aborts();
    for (int item = 0; item < CROWD; item++) {
      int next = item;
      committed(() -> items.add(next));
      while (consumers.stream().filter(Background::isDone).count() <= item) {
        Thread.onSpinWait();
      }
    }
    long reruns = Stm.statistics().aborts() - before;
    assertEquals(
        IntStream.range(0, CROWD).boxed().toList(),
        consumers.stream().map(Background::result).sorted().toList());
    // Waking all would take CROWD * CROWD / 2.
    assertTrue(reruns < CROWD * CROWD / 4, reruns + " runs in vain");
  }

  @Atomic
  private void serveInTurn(int ticket) {
    if (served.size() != ticket) {
      Stm.retry();
    }
    served.add(ticket);
  }

  @Test
  void sleepersWhoWaitForDifferentThingsAllWake() {
    List<Background<Void>> sleepers = new ArrayList<>();
    for (int i = 1; i < CROWD; i++) {
      int ticket = i * 7 % CROWD;
      sleepers.add(Background.run(() -> serveInTurn(ticket)).awaitParked());
    }
    serveInTurn(0);
    sleepers.forEach(Background::result);
    assertEquals(IntStream.range(0, CROWD).boxed().toList(), served);
  }

  @Test
  void sleepingByATimeUnitAndLockingANewObjectStayRevocable() {
    long before = Stm.statistics().irrevocable();
    committed(
        () -> {
          TimeUnit.MILLISECONDS.sleep(1);
          new Tally().add(1);
        });
    assertEquals(before, Stm.statistics().irrevocable());
  }
}
