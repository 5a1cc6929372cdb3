package org.tacitstm.samples.history;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.history.Event;

/**
 * Collects the steps of a {@link Schedule}, and supplies the values that are left out. Each method
 * throws {@link IllegalArgumentException} for a step that cannot come next.
 */
public final class ScheduleBuilder {
  private final List<Event> steps = new ArrayList<>();
  private final List<String> variables = new ArrayList<>();
  private final Set<Integer> slow = new HashSet<>();
  private final Set<Integer> ended = new HashSet<>();
  private final Map<Integer, Long> committed = new HashMap<>();

  /** What each transaction that has begun has written, by variable. */
  private final Map<Integer, Map<Integer, Long>> written = new HashMap<>();

  public void begin(int transaction, boolean onSlowPath) {
    if (written.containsKey(transaction)) {
      throw new IllegalArgumentException("T" + transaction + " has already begun");
    }
    if (onSlowPath) {
      slow.add(transaction);
    }
    add(new Event(transaction, Event.Type.BEGIN, 0, 0));
  }

  /** Without a value, it returns the transaction's own write, or else the last committed one. */
  public void read(int transaction, String name, @Nullable Long value) {
    int variable = numberOf(name);
    long latest =
        writesOf(transaction).getOrDefault(variable, committed.getOrDefault(variable, 0L));
    add(new Event(transaction, Event.Type.READ, variable, value != null ? value : latest));
  }

  /** Without a value, it writes one that the variable has not had so far. */
  public void write(int transaction, String name, @Nullable Long value) {
    int variable = numberOf(name);
    long stored = value != null ? value : unusedValue(variable);
    writesOf(transaction).put(variable, stored);
    add(new Event(transaction, Event.Type.WRITE, variable, stored));
  }

  public void commit(int transaction) {
    add(new Event(transaction, Event.Type.COMMIT, 0, 0));
    committed.putAll(writesOf(transaction));
    ended.add(transaction);
  }

  public void abort(int transaction) {
    add(new Event(transaction, Event.Type.ABORT, 0, 0));
    ended.add(transaction);
  }

  public Schedule build() {
    return new Schedule(List.copyOf(steps), List.copyOf(variables), Set.copyOf(slow));
  }

  private void add(Event step) {
    if (ended.contains(step.attempt())) {
      throw new IllegalArgumentException(
          "T" + step.attempt() + " has already ended; give the next transaction a new number");
    }
    written.putIfAbsent(step.attempt(), new HashMap<>());
    if (written.size() > Schedule.MOST_TRANSACTIONS || steps.size() == Schedule.MOST_STEPS) {
      throw new IllegalArgumentException(
          "a history may have at most %d transactions and %d steps"
              .formatted(Schedule.MOST_TRANSACTIONS, Schedule.MOST_STEPS));
    }
    steps.add(step);
  }

  private Map<Integer, Long> writesOf(int transaction) {
    return written.computeIfAbsent(transaction, unused -> new HashMap<>());
  }

  private int numberOf(String name) {
    if (!variables.contains(name)) {
      variables.add(name);
    }
    return variables.indexOf(name);
  }

  private long unusedValue(int variable) {
    Set<Long> used = new HashSet<>();
    for (Event step : steps) {
      if (step.type() == Event.Type.WRITE && step.variable() == variable) {
        used.add(step.value());
      }
    }
    long value = 1;
    while (used.contains(value)) {
      value++;
    }
    return value;
  }
}
