package org.tacitstm.agent.internal.link;

import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Stands in the undo log for a library's setting of a thread's variable, which the log cannot hold.
 * Should the call lead to an effect, the log then tells that the variable has to stay with it.
 */
public final class ThreadLocalWrite {
  private static final long VARIABLE = Layout.fieldOffset(ThreadLocalWrite.class, "variable");

  final Object variable;

  private ThreadLocalWrite(Object variable) {
    this.variable = variable;
  }

  /** Returns the variable. */
  public static Object log(Object variable, Attempt attempt) {
    if (attempt.watchedCalls > 0) {
      attempt.undo().save(new ThreadLocalWrite(variable), VARIABLE, Kind.REFERENCE);
    }
    return variable;
  }
}
