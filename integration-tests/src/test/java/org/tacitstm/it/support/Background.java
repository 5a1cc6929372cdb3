package org.tacitstm.it.support;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.tacitstm.it.support.Transactions.Action;

/** Work on another thread, whose failure reaches the scenario that waits for it. */
public final class Background<T> {
  private final FutureTask<T> task;
  private final Thread thread;

  private Background(Callable<T> work) {
    task = new FutureTask<>(work);
    thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
  }

  public static <T> Background<T> call(Callable<T> work) {
    return new Background<>(work);
  }

  public static Background<Void> run(Action work) {
    return call(
        () -> {
          Transactions.unchecked(work);
          return null;
        });
  }

  /** Runs work on several threads that start together, giving each its number. */
  public static void inParallel(int threads, IntConsumer work) {
    CyclicBarrier start = new CyclicBarrier(threads);
    List<Background<Void>> all =
        IntStream.range(0, threads)
            .mapToObj(
                number ->
                    run(
                        () -> {
                          start.await();
                          work.accept(number);
                        }))
            .toList();
    all.forEach(Background::result);
  }

  /** Repeats each step on a thread of its own, until every one has run at least so many times. */
  public static void race(int rounds, Runnable... steps) {
    AtomicInteger unfinished = new AtomicInteger(steps.length);
    AtomicBoolean failed = new AtomicBoolean();
    inParallel(
        steps.length,
        number -> {
          try {
            for (long round = 1; unfinished.get() > 0 && !failed.get(); round++) {
              steps[number].run();
              if (round == rounds) {
                unfinished.decrementAndGet();
              }
            }
          } catch (Throwable thrown) {
            failed.set(true);
            throw thrown;
          }
        });
  }

  public static void awaitThat(String what, BooleanSupplier condition) {
    await(what)
        .dontCatchUncaughtExceptions()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(2))
        .atMost(Duration.ofSeconds(30))
        .until(condition::getAsBoolean);
  }

  /** Waits until the thread is parked, and fails if it finishes instead. */
  public Background<T> awaitParked() {
    awaitThat("a parked thread", () -> task.isDone() || isParked());
    assertFalse(task.isDone(), () -> "It did not wait, but returned " + result());
    return this;
  }

  public Thread thread() {
    return thread;
  }

  public boolean isDone() {
    return task.isDone();
  }

  /** Waits for the work, and returns or throws what it did. */
  public T result() {
    try {
      return task.get();
    } catch (ExecutionException e) {
      Transactions.unchecked(
          () -> {
            throw e.getCause();
          });
      throw new AssertionError(e);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private boolean isParked() {
    Thread.State state = thread.getState();
    return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
  }
}
