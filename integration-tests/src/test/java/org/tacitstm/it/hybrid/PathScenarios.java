package org.tacitstm.it.hybrid;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.Statistics;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;

class PathScenarios {
  private static final boolean THREE_PATH = Boolean.getBoolean("threePath");
  private static final String FIRST_PATH = THREE_PATH ? "UNINSTRUMENTED" : "FAST";

  /** Longs this far apart are on different lines. */
  private static final int LINE = 16;

  /** More written lines than either processor can track. */
  private static final int TOO_MANY_LINES = 520;

  private static final int ACCOUNTS = 8;

  private final long[] cells = new long[ACCOUNTS * LINE];
  private final long[] ballast = new long[TOO_MANY_LINES * LINE];

  @Test
  void aSmallTransactionCommitsInHardware() {
    Statistics before = Stm.statistics();
    transfer(0, 1, false);
    assertEquals(Map.of(FIRST_PATH, 1L), since(before, Statistics::commitsByPath));
    assertEquals(before.fastPathCommits() + 1, Stm.statistics().fastPathCommits());
  }

  @Test
  void aLargeTransactionFallsBackAfterTwentyAttemptsOnEachPath() {
    Statistics before = Stm.statistics();
    transfer(0, 1, true);
    assertEquals(Map.of("SOFTWARE", 1L), since(before, Statistics::commitsByPath));
    assertEquals(
        THREE_PATH ? 40 : 20, since(before, Statistics::abortsByCause).get("HTM_CAPACITY"));
    assertEquals(1, cells[LINE]);
  }

  @Test
  void anIrrevocableTransactionRunsAlone() {
    Statistics before = Stm.statistics();
    Stm.atomic(Stm::becomeIrrevocable);
    assertEquals(Map.of("ALONE", 1L), since(before, Statistics::commitsByPath));
  }

  @Test
  void hardwareTransactionsOverlap() {
    transferAndMeet(0, new CountDownLatch(1)); // Links the code, which may take attempts.
    Statistics before = Stm.statistics();
    CountDownLatch bothInside = new CountDownLatch(2);
    CompletableFuture<Boolean> other =
        CompletableFuture.supplyAsync(() -> transferAndMeet(2, bothInside));
    assertTrue(transferAndMeet(0, bothInside) && other.join());
    assertEquals(Map.of(FIRST_PATH, 2L), since(before, Statistics::commitsByPath));
    assertEquals(Map.of(), since(before, Statistics::abortsByCause));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void exceptionsAndNestedScopesAreUndone(boolean slow) {
    Statistics before = Stm.statistics();
    Stm.atomic(
        () -> {
          transfer(0, 1, slow);
          try {
            transferAndThrow(1, 2, false);
          } catch (IllegalStateException expected) {
            cells[3 * LINE] = cells[LINE];
          }
        });
    assertThrows(IllegalStateException.class, () -> transferAndThrow(0, 2, slow));
    assertEquals(
        Map.of(slow ? "SOFTWARE" : FIRST_PATH, 1L), since(before, Statistics::commitsByPath));
    assertEquals(
        List.of(-1L, 1L, 0L, 1L), List.of(cells[0], cells[LINE], cells[2 * LINE], cells[3 * LINE]));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anOverflowingStackLeavesNothingHeld(boolean slow) {
    assertThrows(StackOverflowError.class, () -> Stm.atomic(() -> transferAndRecurse(slow)));
    assertEquals(0, cells[LINE]);
    Statistics before = Stm.statistics();
    CompletableFuture.runAsync(() -> transfer(0, 1, false)).join();
    assertEquals(Map.of(FIRST_PATH, 1L), since(before, Statistics::commitsByPath));
  }

  @Test
  void mixedPathsKeepTheTotal() throws InterruptedException {
    mix(Executors.newFixedThreadPool(4), 40_000, 100);
  }

  @Test
  void aHundredThousandVirtualThreadsFinish() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "needs virtual threads");
    mix(
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null),
        100_000,
        1000);
  }

  /** Runs transfers and audits, one in {@code slowEvery} of each on the slow path. */
  private void mix(ExecutorService threads, int tasks, int slowEvery) throws InterruptedException {
    Statistics before = Stm.statistics();
    AtomicInteger balanced = new AtomicInteger();
    for (int task = 0; task < tasks; task++) {
      boolean slow = task % slowEvery == 0;
      threads.execute(
          () -> {
            ThreadLocalRandom random = ThreadLocalRandom.current();
            transfer(random.nextInt(ACCOUNTS), random.nextInt(ACCOUNTS), slow);
            balanced.addAndGet(total(slow) == 0 ? 1 : 0);
          });
    }
    threads.shutdown();
    assertTrue(threads.awaitTermination(2, TimeUnit.MINUTES));
    assertEquals(tasks, balanced.get());
    assertEquals(0, Arrays.stream(cells).sum());
    Map<String, Long> paths = since(before, Statistics::commitsByPath);
    assertEquals(2L * tasks, paths.values().stream().mapToLong(Long::longValue).sum());
    assertTrue(paths.containsKey(FIRST_PATH) && paths.containsKey("SOFTWARE"), paths::toString);
  }

  @Atomic
  private void transfer(int from, int to, boolean slow) {
    overflowIf(slow);
    cells[from * LINE]--;
    cells[to * LINE]++;
  }

  @Atomic
  private long total(boolean slow) {
    overflowIf(slow);
    long total = 0;
    for (int account = 0; account < ACCOUNTS; account++) {
      total += cells[account * LINE];
    }
    return total;
  }

  @Atomic
  private void transferAndThrow(int from, int to, boolean slow) {
    transfer(from, to, slow);
    throw new IllegalStateException();
  }

  @Atomic
  private boolean transferAndMeet(int from, CountDownLatch meeting) {
    transfer(from, from + 1, false);
    return meet(meeting);
  }

  @SuppressWarnings("InfiniteRecursion")
  private void transferAndRecurse(boolean slow) {
    overflowIf(slow);
    cells[LINE]++;
    transferAndRecurse(false);
  }

  private void overflowIf(boolean slow) {
    for (int line = 0; slow && line < TOO_MANY_LINES; line++) {
      ballast[line * LINE] = 1;
    }
  }

  @Untracked
  private static boolean meet(CountDownLatch meeting) {
    meeting.countDown();
    try {
      return meeting.await(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private static Map<String, Long> since(
      Statistics before, Function<Statistics, Map<String, Long>> counts) {
    Map<String, Long> growth = new HashMap<>(counts.apply(Stm.statistics()));
    counts.apply(before).forEach((name, earlier) -> growth.merge(name, -earlier, Long::sum));
    growth.values().removeIf(count -> count == 0);
    return growth;
  }
}
