package org.tacitstm.it.stacks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.assertMentions;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;
import static org.tacitstm.it.support.Transactions.unchecked;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;

/** A task that runs on a transaction's thread has its own transaction, or is refused. */
class OtherWorkScenarios {
  private final ForkJoinPool pool = new ForkJoinPool(1);
  private int balance;
  private Future<?> task;

  @AfterEach
  void stopThePool() {
    pool.shutdownNow();
  }

  @Atomic
  private void deposit() {
    balance += 100;
  }

  @Test
  void aTaskThatJoinRunsOutlastsTheJoinersRollback() throws Exception {
    pool.submit(
            () -> {
              ForkJoinTask<?> forked = ForkJoinTask.adapt(this::deposit).fork();
              rolledBack(
                  () -> {
                    balance++;
                    forked.join();
                  });
            })
        .get();
    assertEquals(100, balance);
  }

  @Test
  void theJoinerDoesNotOverwriteWhatTheTaskCommitted() throws Exception {
    pool.submit(
            () -> {
              ForkJoinTask<Integer> fee = ForkJoinTask.adapt(this::deposit, 5).fork();
              committed(() -> balance -= fee.get());
            })
        .get();
    assertEquals(95, balance);
  }

  @Test
  void aFutureMayNeedATransactionOfAnotherThread() {
    FutureTask<Integer> fee = new FutureTask<>(this::deposit, 5);
    Background<Void> payer = Background.run(() -> committed(() -> balance -= fee.get()));
    payer.awaitParked();
    fee.run();
    payer.result();
    assertEquals(95, balance);
  }

  @Test
  void anInterruptEndsTheWait() {
    Future<?> never = new CompletableFuture<>();
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> committed(never::get));
    assertFalse(Thread.interrupted());
  }

  @Test
  void aFutureThatEveryAttemptMakesAnewIsWaitedFor() {
    committed(() -> balance = soon().join());
    assertEquals(7, balance);
  }

  @Test
  void beneathAnIrrevocableJoinTheTaskIsRefused() throws Exception {
    pool.submit(
            () -> {
              ForkJoinTask<?> forked = ForkJoinTask.adapt(this::deposit).fork();
              task = forked;
              committed(
                  () -> {
                    Stm.becomeIrrevocable();
                    forked.quietlyJoin();
                  });
            })
        .get();
    assertRefused("ForkJoinTask.quietlyJoin");
  }

  @Test
  void aTaskThatAnExecutorHandsBackIsRefused() {
    ThreadPoolExecutor busy =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            new ThreadPoolExecutor.CallerRunsPolicy());
    CountDownLatch end = new CountDownLatch(1);
    busy.execute(() -> unchecked(end::await));
    try {
      committed(() -> task = busy.submit(this::deposit));
    } finally {
      end.countDown();
      busy.shutdown();
    }
    assertRefused("submit");
  }

  @Test
  void aStageThatCompletingSetsOffIsRefused() {
    CompletableFuture<Integer> source = new CompletableFuture<>();
    task = source.thenRun(this::deposit);
    committed(() -> source.complete(1));
    assertRefused("CompletableFuture.complete");
  }

  @Test
  void aTaskIsNotInTheTransactionWhichGoesOnAfterIt() throws Exception {
    FutureTask<Boolean> asking = new FutureTask<>(Stm::inTransaction);
    committed(
        () -> {
          asking.run();
          assertTrue(Stm.inTransaction());
          Stm.atomic(this::deposit);
        });
    assertFalse(asking.get());
    assertEquals(100, balance);
  }

  @Untracked
  private static CompletableFuture<Integer> soon() {
    return new CompletableFuture<Integer>().completeOnTimeout(7, 50, TimeUnit.MILLISECONDS);
  }

  private void assertRefused(String call) {
    assertMentions(
        assertThrows(ExecutionException.class, task::get), "cannot start a transaction", call);
    assertEquals(0, balance);
    deposit();
    assertEquals(100, balance);
  }
}
