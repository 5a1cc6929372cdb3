package org.tacitstm.samples.history;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.history.History;

/**
 * What an algorithm made of a schedule.
 *
 * @param happened the history that it produced
 * @param refusals the transactions that it stopped, by their numbers
 */
public record Outcome(Schedule schedule, List<Event> happened, Map<Integer, Refusal> refusals) {
  /** The step at which a transaction was stopped, and why. */
  public record Refusal(Event step, String reason) {}

  /** Tells whether every step got the answer that the schedule gives it. */
  public boolean isAccepted() {
    return happened.equals(schedule.steps());
  }

  public boolean is(Criterion criterion) {
    return criterion.holdsFor(new History(happened));
  }

  /** Returns a line that sums it up, and one for each departure from the schedule. */
  List<String> describe() {
    String committed =
        happened.stream()
            .filter(event -> event.type() == Event.Type.COMMIT)
            .map(event -> "T" + event.attempt())
            .collect(joining(", "));
    List<String> lines = new ArrayList<>();
    lines.add(
        (isAccepted() ? "accepts the history" : "does not accept it")
            + "; commits "
            + (committed.isEmpty() ? "nothing" : committed));
    for (int transaction : schedule.transactions()) {
      describeOtherAnswers(transaction, lines);
      Refusal refusal = refusals.get(transaction);
      if (refusal != null) {
        lines.add(
            "T%d aborts at %s: %s"
                .formatted(transaction, schedule.request(refusal.step()), refusal.reason()));
      }
    }
    if (!is(Criterion.OPACITY)) {
      lines.add(
          "what happened is not opaque, "
              + (is(Criterion.STRICT_SERIALIZABILITY) ? "but" : "nor")
              + " strictly serializable");
    }
    return lines;
  }

  private void describeOtherAnswers(int transaction, List<String> lines) {
    List<Event> expected = readsOf(transaction, schedule.steps());
    List<Event> actual = readsOf(transaction, happened);
    for (int i = 0; i < actual.size(); i++) {
      Event read = actual.get(i);
      if (!read.equals(expected.get(i))) {
        lines.add(
            "%s returns %d, not %d"
                .formatted(schedule.request(read), read.value(), expected.get(i).value()));
      }
    }
  }

  private static List<Event> readsOf(int transaction, List<Event> events) {
    return events.stream()
        .filter(event -> event.attempt() == transaction && event.type() == Event.Type.READ)
        .toList();
  }
}
