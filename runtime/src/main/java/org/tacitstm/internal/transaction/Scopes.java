package org.tacitstm.internal.transaction;

import java.util.Arrays;
import org.tacitstm.internal.log.WriteSet;

/** The nested scopes of an attempt, as the sizes that its logs had when each began. */
final class Scopes {
  private static final int UNDO = 0;
  private static final int WRITES = 1;
  private static final int CREATED = 2;
  private static final int HOOKS = 3;
  private static final int IDENTITY = 4;
  private static final int MARKS_PER_SCOPE = 5;
  private static final int[] NONE = {};

  private final Attempt attempt;
  private final WriteSet writes;
  private final Hooks hooks;
  private final Waiters waiters;

  private int[] marks = NONE;
  private int begun;
  private int top = -MARKS_PER_SCOPE;

  Scopes(Attempt attempt, Hooks hooks, Waiters waiters) {
    this.waiters = waiters;
    this.attempt = attempt;
    this.hooks = hooks;
    writes = attempt.speculation.writes();
  }

  void push() {
    int next = top + MARKS_PER_SCOPE;
    if (next == marks.length) {
      marks = Arrays.copyOf(marks, 2 * next + MARKS_PER_SCOPE);
    }
    marks[next + UNDO] = attempt.undo.size();
    marks[next + WRITES] = writes.entries().size();
    marks[next + CREATED] = attempt.created.size();
    marks[next + HOOKS] = hooks.size();
    marks[next + IDENTITY] = ++begun | Integer.MIN_VALUE;
    setTop(next);
  }

  long[] identities() {
    long[] open = new long[top / MARKS_PER_SCOPE + 1];
    for (int scope = 0; scope < open.length; scope++) {
      open[scope] = marks[scope * MARKS_PER_SCOPE + IDENTITY];
    }
    return open;
  }

  /** Makes the innermost scope's work part of its parent's. */
  void merge() {
    setTop(top - MARKS_PER_SCOPE);
  }

  /** Undoes the innermost scope. Its reads stay, since the parent goes on from what they showed. */
  void rollBack() {
    int undoMark = marks[top + UNDO];
    attempt.restore(undoMark);
    writes.truncate(marks[top + WRITES]);
    try {
      hooks.undoFrom(marks[top + HOOKS]);
      // A waiter may have mistaken a value that has just been undone for the one that it watches.
      waiters.wake(attempt.undo, undoMark);
    } finally {
      attempt.undo.truncate(undoMark);
      merge();
    }
  }

  private void setTop(int scope) {
    writes.setScopeStart(scope < 0 ? 0 : marks[scope + WRITES]);
    attempt.createdBeforeScope = scope < 0 ? 0 : marks[scope + CREATED];
    top = scope;
  }
}
