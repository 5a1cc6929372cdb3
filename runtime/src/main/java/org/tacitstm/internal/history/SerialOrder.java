package org.tacitstm.internal.history;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Searches for an order of attempts that keeps real time and in which each read returns the latest
 * write. It tries every order, so written values need not be unique.
 */
final class SerialOrder {
  private record Position(List<Attempt> remaining, Map<Integer, Long> state) {}

  private final Set<Position> deadEnds = new HashSet<>();
  private final List<Attempt> attempts;
  private final boolean explainsAborted;

  SerialOrder(List<Event> events, boolean explainsAborted) {
    Map<Integer, Attempt> byNumber = new LinkedHashMap<>();
    for (int time = 0; time < events.size(); time++) {
      Event event = events.get(time);
      byNumber.computeIfAbsent(event.attempt(), number -> new Attempt()).add(event, time);
    }
    attempts = List.copyOf(byNumber.values());
    this.explainsAborted = explainsAborted;
  }

  boolean exists() {
    return canOrder(attempts, Map.of());
  }

  private boolean canOrder(List<Attempt> remaining, Map<Integer, Long> state) {
    if (remaining.isEmpty()) {
      return true;
    }
    Position position = new Position(remaining, state);
    if (!deadEnds.isEmpty() && deadEnds.contains(position)) {
      return false;
    }
    int firstEnd = Integer.MAX_VALUE;
    for (Attempt attempt : remaining) {
      firstEnd = Math.min(firstEnd, attempt.end);
    }
    for (Attempt next : remaining) {
      // One that changes nothing and fits here is no better off later, so there is no choice.
      if (next.start <= firstEnd && !next.mayChangeState() && next.replayOn(new HashMap<>(state))) {
        return canOrder(without(next, remaining), state) || noteDeadEnd(position);
      }
    }
    for (Attempt next : remaining) {
      if (next.start <= firstEnd && canGoFirst(next, remaining, state)) {
        return true;
      }
    }
    return noteDeadEnd(position);
  }

  private boolean noteDeadEnd(Position position) {
    deadEnds.add(position);
    return false;
  }

  private static List<Attempt> without(Attempt attempt, List<Attempt> attempts) {
    List<Attempt> rest = new ArrayList<>(attempts);
    rest.remove(attempt);
    return rest;
  }

  private boolean canGoFirst(Attempt next, List<Attempt> remaining, Map<Integer, Long> state) {
    List<Attempt> rest = without(next, remaining);
    Map<Integer, Long> after = new HashMap<>(state);
    boolean explained = next.replayOn(after);
    if (next.mayCommit() && explained && canOrder(rest, after)) {
      return true;
    }
    boolean excused = !explainsAborted && next.last != Event.Type.THROW;
    return next.last != Event.Type.COMMIT && (explained || excused) && canOrder(rest, state);
  }

  private static final class Attempt {
    private final List<Event> events = new ArrayList<>();
    private int start = Integer.MAX_VALUE;
    private int end = Integer.MAX_VALUE;
    private Event.Type last = Event.Type.BEGIN;
    private boolean writes;

    void add(Event event, int time) {
      if (last.isEnd()) {
        throw new IllegalArgumentException(event + " follows the end of its attempt");
      }
      events.add(event);
      last = event.type();
      writes |= last == Event.Type.WRITE;
      start = Math.min(start, time);
      end = last.isEnd() ? time : end;
    }

    /** A commit that has not returned may count either way. */
    boolean mayCommit() {
      return last == Event.Type.COMMIT || last == Event.Type.TRY;
    }

    boolean mayChangeState() {
      return writes && mayCommit();
    }

    boolean replayOn(Map<Integer, Long> state) {
      for (Event event : events) {
        if (event.type() == Event.Type.WRITE) {
          state.put(event.variable(), event.value());
        } else if (event.type() == Event.Type.READ
            && state.getOrDefault(event.variable(), 0L) != event.value()) {
          return false;
        }
      }
      return true;
    }
  }
}
