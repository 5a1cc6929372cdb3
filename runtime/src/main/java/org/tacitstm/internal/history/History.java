package org.tacitstm.internal.history;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Events in real-time order. Every variable starts at 0. */
public record History(List<Event> events) {
  public History {
    events = List.copyOf(events);
  }

  /** Parses what {@link #toString} prints, such as {@code 1:wx=1 2:rx=0 1:commit 2:abort}. */
  public static History parse(String text) {
    List<Event> events = new ArrayList<>();
    for (String word : text.strip().split("\\s+", -1)) {
      String[] parts = word.split("[:=]", -1);
      int attempt = Integer.parseInt(parts[0]);
      if (parts.length == 2) {
        events.add(new Event(attempt, Event.Type.valueOf(parts[1].toUpperCase(Locale.ROOT)), 0, 0));
      } else {
        Event.Type type = parts[1].startsWith("r") ? Event.Type.READ : Event.Type.WRITE;
        int variable = Event.variableNamed(parts[1].substring(1));
        events.add(new Event(attempt, type, variable, Long.parseLong(parts[2])));
      }
    }
    return new History(events);
  }

  /** Tells whether it holds all of some events, written as for {@link #parse}, in any order. */
  public boolean has(String someEvents) {
    return events.containsAll(parse(someEvents).events);
  }

  public long count(Event.Type type) {
    return events.stream().filter(event -> event.type() == type).count();
  }

  @Override
  public String toString() {
    return events.stream().map(Event::toString).collect(joining(" "));
  }
}
