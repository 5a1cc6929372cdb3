package org.tacitstm.samples.history;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.history.History;

/**
 * A history to put to the algorithms: the steps, each with the answer that it should get.
 *
 * @param variables the names of the variables, by the numbers that the steps give them
 * @param slow the transactions that a hybrid algorithm runs on its slow path
 */
public record Schedule(List<Event> steps, List<String> variables, Set<Integer> slow) {
  /** The checker tries every order of the transactions. */
  public static final int MOST_TRANSACTIONS = 8;

  public static final int MOST_STEPS = 100;

  public boolean is(Criterion criterion) {
    return criterion.holdsFor(new History(steps));
  }

  /** Returns the step after which the history is no longer opaque, if there is one. */
  Optional<Event> endOfOpacity() {
    if (is(Criterion.OPACITY)) {
      return Optional.empty();
    }
    int length = 1;
    while (Criterion.OPACITY.holdsFor(new History(steps.subList(0, length)))) {
      length++;
    }
    return Optional.of(steps.get(length - 1));
  }

  /** Returns the transactions' numbers in ascending order. */
  List<Integer> transactions() {
    return steps.stream().map(Event::attempt).distinct().sorted().toList();
  }

  /** Writes a step as {@link Notation} reads it. */
  String describe(Event step) {
    int number = step.attempt();
    return switch (step.type()) {
      case READ -> request(step) + "->" + step.value();
      case WRITE -> "w" + number + "(" + variables.get(step.variable()) + "," + step.value() + ")";
      case BEGIN -> (slow.contains(number) ? "slow" : "b") + number;
      case TRY, COMMIT -> "c" + number;
      case ABORT, THROW -> "a" + number;
    };
  }

  /** The same, without the answer to a read. */
  String request(Event step) {
    return step.type() == Event.Type.READ
        ? "r" + step.attempt() + "(" + variables.get(step.variable()) + ")"
        : describe(step);
  }

  @Override
  public String toString() {
    return steps.stream().map(this::describe).collect(joining(" "));
  }
}
