package org.tacitstm.internal.transaction;

import java.util.Arrays;

/** The nested scopes of an attempt, as the sizes that its logs had when each began. */
final class Scopes {
  private static final int WRITES = 0;
  private static final int HOOKS = 1;
  private static final int IDENTITY = 2;
  private static final int ROLLBACK_ONLY = 3;
  private static final int MARKS_PER_SCOPE = 4;
  private static final long[] NONE = {};

  private final Attempt attempt;
  private final Hooks hooks;
  private long[] marks = NONE;
  private long begun;
  private int top = -MARKS_PER_SCOPE;
  private boolean outermostIsRollbackOnly;

  Scopes(Attempt attempt, Hooks hooks) {
    this.attempt = attempt;
    this.hooks = hooks;
  }

  void push() {
    int next = top + MARKS_PER_SCOPE;
    if (next == marks.length) {
      marks = Arrays.copyOf(marks, 2 * next + MARKS_PER_SCOPE);
    }
    marks[next + WRITES] = attempt.writes.entries().size();
    marks[next + HOOKS] = hooks.size();
    marks[next + IDENTITY] = ++begun;
    marks[next + ROLLBACK_ONLY] = 0;
    attempt.undo.beginScope();
    setTop(next);
  }

  long[] identities() {
    long[] open = new long[depth() - 1];
    for (int scope = 0; scope < open.length; scope++) {
      open[scope] = marks[scope * MARKS_PER_SCOPE + IDENTITY];
    }
    return open;
  }

  void setRollbackOnly(boolean rollbackOnly) {
    if (top < 0) {
      outermostIsRollbackOnly = rollbackOnly;
    } else {
      marks[top + ROLLBACK_ONLY] = rollbackOnly ? 1 : 0;
    }
  }

  boolean isRollbackOnly() {
    return top < 0 ? outermostIsRollbackOnly : marks[top + ROLLBACK_ONLY] != 0;
  }

  /** Makes the innermost scope's work part of its parent's. */
  void merge() {
    if (attempt.volatileWrites != null) {
      attempt.volatileWrites.merge(depth());
    }
    attempt.undo.mergeScope();
    setTop(top - MARKS_PER_SCOPE);
  }

  /** Undoes the innermost scope. Its reads stay, since the parent goes on from what they showed. */
  void rollBack() {
    try {
      attempt.undo.restoreScope();
      attempt.writes.truncate((int) marks[top + WRITES]);
      if (attempt.volatileWrites != null) {
        attempt.volatileWrites.undoFrom(depth());
      }
      hooks.undoFrom((int) marks[top + HOOKS]);
    } finally {
      merge();
    }
  }

  private int depth() {
    return top / MARKS_PER_SCOPE + 2;
  }

  private void setTop(int scope) {
    attempt.writes.setScopeStart(scope < 0 ? 0 : (int) marks[scope + WRITES]);
    top = scope;
  }
}
