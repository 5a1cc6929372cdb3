package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.tacitstm.internal.history.History;

/** What an exploration without a violation covered. */
public final class Result {
  private static final int HISTORIES_KEPT = 50_000;

  private final List<History> histories = new ArrayList<>();
  private long programs;
  private long executions;
  private long states;
  private long checked;

  /**
   * Returns the histories that were checked. Each ends with attempt 98, which is ordinary code
   * reading the fields, and 99, a transaction that reads and writes every variable.
   */
  public List<History> histories() {
    if (checked > HISTORIES_KEPT) {
      throw new IllegalStateException("too many histories to keep: " + checked);
    }
    return List.copyOf(histories);
  }

  /** Tells whether some history has all these events, such as {@code 1:rx=0 1:commit}. */
  public boolean sometimes(String events) {
    return histories().stream().anyMatch(history -> history.has(events));
  }

  public boolean always(String events) {
    return histories().stream().allMatch(history -> history.has(events));
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%,d programs, %,d states, %,d executions, %,d histories",
        programs,
        states,
        executions,
        checked);
  }

  void addProgram(long statesVisited) {
    programs++;
    states += statesVisited;
  }

  void addExecution() {
    executions++;
  }

  void addHistory(History history) {
    if (++checked <= HISTORIES_KEPT) {
      histories.add(history);
    }
  }
}
