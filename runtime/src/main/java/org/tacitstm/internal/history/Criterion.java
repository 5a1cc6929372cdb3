package org.tacitstm.internal.history;

import java.util.List;

/** What it means for a history to be correct. */
public enum Criterion {
  /**
   * In every prefix, all attempts have a serial order that keeps real time and explains their
   * reads, be they committed, aborted or still running.
   */
  OPACITY {
    @Override
    public boolean holdsFor(History history) {
      List<Event> events = history.events();
      for (int end = events.size(); end > 0; end--) {
        Event.Type last = events.get(end - 1).type();
        // No other event can take a serial order away.
        boolean constrains = last == Event.Type.READ || last.isEnd();
        if (constrains && !new SerialOrder(events.subList(0, end), true).exists()) {
          return false;
        }
      }
      return true;
    }
  },

  /** The attempts that committed, or whose exception reached the user, have such an order. */
  STRICT_SERIALIZABILITY {
    @Override
    public boolean holdsFor(History history) {
      return new SerialOrder(history.events(), false).exists();
    }
  };

  public abstract boolean holdsFor(History history);
}
