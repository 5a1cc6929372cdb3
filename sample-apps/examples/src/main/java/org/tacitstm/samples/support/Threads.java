package org.tacitstm.samples.support;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;

/** Runs a task on several threads at once. */
public final class Threads {
  private static final int MOST = 1_000;

  private Threads() {}

  /**
   * Gives each thread its number, from zero, and returns the results in order of completion. The
   * first failure is thrown at once, since the other threads may be waiting for the failed one.
   */
  public static <T> List<T> run(int count, IntFunction<T> task) throws InterruptedException {
    if (count > MOST) {
      throw new UsageException("that takes " + count + " threads, and the limit is " + MOST);
    }
    ExecutorService pool = Executors.newFixedThreadPool(count);
    try {
      CompletionService<T> finished = new ExecutorCompletionService<>(pool);
      for (int i = 0; i < count; i++) {
        int number = i;
        var unused = finished.submit(() -> task.apply(number));
      }
      List<T> results = new ArrayList<>();
      while (results.size() < count) {
        results.add(finished.take().get());
      }
      return results;
    } catch (ExecutionException failure) {
      throw new IllegalStateException("A thread failed", failure.getCause());
    } finally {
      pool.shutdownNow();
    }
  }
}
