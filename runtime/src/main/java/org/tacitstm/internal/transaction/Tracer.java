package org.tacitstm.internal.transaction;

import org.tacitstm.internal.algorithm.AbortCause;

/**
 * Follows one transaction for the diagnostics. A traced attempt runs in the mode that it otherwise
 * would, but in logged twins, and every shared access of it takes the slow path.
 *
 * <p>Calls made during an attempt may run out of stack or memory, as a barrier may. The others must
 * not throw.
 */
public interface Tracer {
  /** Follows the start of each attempt, once it has done its waiting. */
  void began();

  void beforeRead(Object base, long offset, int kind);

  void beforeWrite(Object base, long offset, int kind);

  /** Tells of an array in a final field, whose reading has no barrier. */
  void foundArray(Object array, String field);

  void becameIrrevocable(String reason);

  /** Precedes the undoing of an attempt that another will follow. */
  void beforeUndo(AbortCause cause, boolean reachedCommit);

  /** Follows that undoing. The thread then holds nothing that others wait for. */
  void afterUndo();

  /** Follows the end of the last attempt, and precedes the transaction's hooks. */
  void ended(boolean committed);
}
