package org.tacitstm.it.support;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.tacitstm.annotation.Untracked;

/** Records what happened in every attempt, including those that were undone. */
@Untracked
public final class Trace {
  private final List<String> events = new ArrayList<>();

  public synchronized void add(String event) {
    events.add(event);
  }

  public synchronized int count(String event) {
    return Collections.frequency(events, event);
  }

  public synchronized List<String> events() {
    return List.copyOf(events);
  }
}
