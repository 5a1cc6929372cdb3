package org.tacitstm.it.modern;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;

/** Virtual threads, which are many, short, and move between carriers. Needs a heap of 1 GiB. */
class VirtualThreadScenarios {
  private final long[] accounts = new long[1024];
  private final Box gate = new Box();

  @Atomic
  void transfer(int number) {
    accounts[number % accounts.length]--;
    accounts[number * 31 % accounts.length]++;
  }

  @Atomic
  void passGate() {
    if (gate.value == 0) {
      Stm.retry();
    }
  }

  @Test
  void aHundredThousandTransferAndWaitAtOnce() throws Exception {
    int threads = 100_000;
    List<Thread> all = new ArrayList<>();
    CountDownLatch transferred = new CountDownLatch(threads);
    AtomicInteger passed = new AtomicInteger();
    transfer(0);
    for (int i = 0; i < threads; i++) {
      int number = i;
      all.add(
          Thread.startVirtualThread(
              () -> {
                transfer(number);
                transferred.countDown();
                passGate();
                passed.incrementAndGet();
              }));
    }
    transferred.await();
    awaitThat(
        "every thread to park",
        () -> all.stream().allMatch(thread -> thread.getState() == Thread.State.WAITING));

    committed(() -> gate.value = 1);
    for (Thread thread : all) {
      thread.join();
    }
    assertEquals(threads, passed.get());
    assertEquals(0, LongStream.of(accounts).sum());
  }

  @Test
  void oneThatSleepsWhileIrrevocableIsNotStarvedByThoseThatWaitForIt() throws Exception {
    List<Future<?>> results = new ArrayList<>();
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      for (int i = 0; i < 200; i++) {
        boolean sleeps = i % 20 == 0;
        results.add(threads.submit(() -> committed(() -> increment(sleeps))));
      }
    }
    for (Future<?> result : results) {
      result.get();
    }
    assertEquals(200, gate.value);
  }

  private void increment(boolean sleeps) throws InterruptedException {
    int before = gate.value;
    if (sleeps) {
      Stm.becomeIrrevocable();
      Thread.sleep(2);
    }
    gate.value = before + 1;
  }
}
