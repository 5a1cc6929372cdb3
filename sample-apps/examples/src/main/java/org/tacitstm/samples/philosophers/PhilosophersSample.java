package org.tacitstm.samples.philosophers;

import static org.tacitstm.samples.support.Findings.number;

import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.tacitstm.samples.support.Count;
import org.tacitstm.samples.support.Findings;
import org.tacitstm.samples.support.Sample;
import org.tacitstm.samples.support.Threads;
import org.tacitstm.samples.support.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Philosophers share one bowl, watched by counters that are no part of any transaction. */
@Command(name = "philosophers", description = "Dining philosophers, with retry and orElse.")
public final class PhilosophersSample extends Sample {
  private static final long PAUSE_NANOS = 50_000;

  @Option(names = "--seats", converter = Count.class, description = "Philosophers, two or more.")
  int seats = 5;

  @Option(names = "--servings", converter = Count.class, description = "In the bowl.")
  int servings = 2_000;

  private final LongAdder clashes = new LongAdder();

  @Override
  public void run(Findings findings) throws InterruptedException {
    if (seats < 2) {
      throw new UsageException("--seats must be at least 2, or there is only one fork");
    }
    Table table = new Table(seats, servings);
    AtomicIntegerArray hands = new AtomicIntegerArray(seats);
    List<Integer> meals = Threads.run(seats, seat -> dine(table, seat, hands));

    int eaten = meals.stream().mapToInt(Integer::intValue).sum();
    findings.say(seats + " philosophers had these numbers of meals: " + meals);
    findings.check(clashes.sum() == 0, "no fork was in two hands at once");
    findings.check(
        eaten == servings, "they ate %s of %s servings".formatted(number(eaten), number(servings)));
  }

  private int dine(Table table, int seat, AtomicIntegerArray handsOnFork) {
    int right = table.rightOf(seat);
    int meals = 0;
    while (table.startEating(seat)) {
      if (handsOnFork.incrementAndGet(seat) + handsOnFork.incrementAndGet(right) != 2) {
        clashes.increment();
      }
      LockSupport.parkNanos(PAUSE_NANOS);
      handsOnFork.decrementAndGet(seat);
      handsOnFork.decrementAndGet(right);
      table.finishEating(seat);
      meals++;
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    return meals;
  }
}
