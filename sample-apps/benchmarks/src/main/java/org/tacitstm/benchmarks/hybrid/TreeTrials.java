package org.tacitstm.benchmarks.hybrid;

import static org.tacitstm.benchmarks.hybrid.TrialOptions.KEYS;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import org.tacitstm.Statistics;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.structure.CountingTree;
import org.tacitstm.benchmarks.structure.Invariant;
import picocli.CommandLine;

/**
 * Runs the paper's workloads under the agent, and prints a {@link Trial} on each line. In W1 all
 * threads search, insert and delete. In W2 one of them does only RangeIncrements instead.
 */
public final class TreeTrials {
  private static final List<Integer> UPDATE_PERCENTAGES = List.of(0, 10, 40);
  private static final int WARM_UP_TRIALS = 6;
  private static final int LONGEST_WARM_UP_MILLIS = 500;

  private final TrialOptions options;
  private final ExecutorService pool;
  private final CountingTree tree = new CountingTree();
  private final LongAdder size = new LongAdder();
  private final LongAdder increments = new LongAdder();
  private volatile boolean running;

  private TreeTrials(TrialOptions options, ExecutorService pool) {
    this.options = options;
    this.pool = pool;
  }

  public static void main(String[] arguments) throws InterruptedException, ExecutionException {
    Stm.requireAgent();
    ExecutorService pool = Executors.newCachedThreadPool();
    try {
      new TreeTrials(CommandLine.populateCommand(new TrialOptions(), arguments), pool).runAll();
    } finally {
      pool.shutdown();
    }
  }

  private void runAll() throws InterruptedException, ExecutionException {
    fillToSteadyState();
    for (int i = 0; i < WARM_UP_TRIALS; i++) {
      run(i % 2 == 0, 40, 2, (int) Math.min(LONGEST_WARM_UP_MILLIS, 3L * options.millis));
    }
    // Round by round, so that a noisy moment spoils no point altogether.
    for (int round = 0; round < options.trials; round++) {
      for (int updates : UPDATE_PERCENTAGES) {
        for (int threads : options.threads) {
          System.out.println(String.join(",", run(false, updates, threads, options.millis).row()));
          if (threads > 1) {
            System.out.println(String.join(",", run(true, updates, threads, options.millis).row()));
          }
        }
      }
    }
  }

  /** The same tree for every algorithm. */
  private void fillToSteadyState() {
    Random random = new Random(1);
    for (int i = 0; i < 5 * KEYS; i++) {
      int key = random.nextInt(KEYS);
      size.add(random.nextBoolean() ? (tree.add(key) ? 1 : 0) : (tree.remove(key) ? -1 : 0));
    }
  }

  private Trial run(boolean withRanges, int updates, int threads, int millis)
      throws InterruptedException, ExecutionException {
    long sumBefore = tree.sumOfValues();
    Statistics before = Stm.statistics();
    List<Future<Map.Entry<String, Long>>> workers = new ArrayList<>();
    running = true;
    long start = System.nanoTime();
    for (int i = 0; i < threads; i++) {
      boolean ranges = withRanges && i == 0;
      workers.add(pool.submit(() -> ranges ? incrementRanges() : operateOnKeys(updates)));
    }
    Thread.sleep(millis);
    running = false;
    long micros = (System.nanoTime() - start) / 1000;
    Map<String, Long> counts = new HashMap<>();
    for (Future<Map.Entry<String, Long>> worker : workers) {
      counts.merge(worker.get().getKey(), worker.get().getValue(), Long::sum);
    }
    addCounts(counts, Stm.statistics(), 1);
    addCounts(counts, before, -1);
    audit(updates, sumBefore);
    return new Trial(withRanges ? "W2" : "W1", updates, threads, micros, counts);
  }

  private Map.Entry<String, Long> operateOnKeys(int updates) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    long operations = 0;
    long growth = 0;
    for (; running; operations++) {
      int key = random.nextInt(KEYS);
      int draw = random.nextInt(200);
      if (draw < updates) {
        growth += insert(key) ? 1 : 0;
      } else if (draw < 2 * updates) {
        growth -= delete(key) ? 1 : 0;
      } else {
        search(key);
      }
    }
    size.add(growth);
    return Map.entry(Trial.POINT_OPERATIONS, operations);
  }

  private Map.Entry<String, Long> incrementRanges() {
    long operations = 0;
    while (running) {
      int low = ThreadLocalRandom.current().nextInt(KEYS - options.range + 1);
      increments.add(rangeIncrement(low, low + options.range - 1));
      operations += running ? 1 : 0; // One that outlasts the trial may have starved during it.
    }
    return Map.entry(Trial.RANGE_OPERATIONS, operations);
  }

  private void audit(int updates, long sumBefore) {
    LongAdder found = new LongAdder();
    tree.audit(key -> found.increment());
    Invariant.requireEqual(size.sum(), found.sum(), "the number of keys");
    long added = increments.sumThenReset();
    if (updates == 0) { // A deletion takes its value with it.
      Invariant.requireEqual(sumBefore + added, tree.sumOfValues(), "the sum of the values");
    }
  }

  private static void addCounts(Map<String, Long> counts, Statistics statistics, int sign) {
    statistics.commitsByPath().forEach((path, n) -> counts.merge(path, sign * n, Long::sum));
    statistics.abortsByCause().forEach((cause, n) -> counts.merge(cause, sign * n, Long::sum));
  }

  @Atomic
  private boolean search(int key) {
    return tree.contains(key);
  }

  @Atomic
  private boolean insert(int key) {
    return tree.add(key);
  }

  @Atomic
  private boolean delete(int key) {
    return tree.remove(key);
  }

  @Atomic
  private int rangeIncrement(int low, int high) {
    return tree.incrementRange(low, high);
  }
}
