package org.tacitstm.benchmarks.permissiveness;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.history.History;
import org.tacitstm.samples.history.Schedule;
import org.tacitstm.samples.history.ScheduleBuilder;

/** Draws histories in which every transaction commits, and every interleaving is equally likely. */
final class RandomHistories {
  static final int ACCESSES = 3;
  static final int VARIABLES = 4;

  private final Random random;
  private final int transactions;
  private final int readPercent;

  RandomHistories(long seed, int transactions, int readPercent) {
    random = new Random(seed);
    this.transactions = transactions;
    this.readPercent = readPercent;
  }

  Schedule next() {
    List<Integer> turns = new ArrayList<>();
    for (int transaction = 0; transaction < transactions; transaction++) {
      turns.addAll(Collections.nCopies(ACCESSES + 1, transaction));
    }
    Collections.shuffle(turns, random);
    ScheduleBuilder history = new ScheduleBuilder();
    int[] taken = new int[transactions];
    for (int transaction : turns) {
      if (taken[transaction]++ == ACCESSES) {
        history.commit(transaction);
      } else if (random.nextInt(100) < readPercent) {
        history.read(transaction, "v" + random.nextInt(VARIABLES), null);
      } else {
        history.write(transaction, "v" + random.nextInt(VARIABLES), null);
      }
    }
    return history.build();
  }

  /**
   * Decides opacity as the AVSTM paper defines it, where the writers of a variable must also keep
   * the order of their commits. Each commit therefore increments a counter for what it wrote.
   */
  static boolean isOpaque(Schedule schedule) {
    List<Event> events = new ArrayList<>();
    Map<Integer, Set<Integer>> countersOf = new HashMap<>();
    Map<Integer, Long> counts = new HashMap<>();
    for (Event step : schedule.steps()) {
      Set<Integer> counters = countersOf.computeIfAbsent(step.attempt(), unused -> new HashSet<>());
      if (step.type() == Event.Type.WRITE) {
        counters.add(schedule.variables().size() + step.variable());
      } else if (step.type() == Event.Type.COMMIT) {
        for (int counter : counters) {
          long count = counts.merge(counter, 1L, Long::sum);
          events.add(new Event(step.attempt(), Event.Type.READ, counter, count - 1));
          events.add(new Event(step.attempt(), Event.Type.WRITE, counter, count));
        }
      }
      events.add(step);
    }
    // All commit, and no read sees a later commit, so an order for the whole fits every prefix.
    return Criterion.STRICT_SERIALIZABILITY.holdsFor(new History(events));
  }
}
