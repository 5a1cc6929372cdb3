package org.tacitstm.agent.internal.twin;

/**
 * A twin's part in a {@link ForEachLoops for-each loop} whose iterator is <i>private</i>: nothing
 * but that loop and the iterator's own methods can refer to it. Such an object needs no barriers
 * and is not listed as new, so the JIT can keep it in registers as it would in the original.
 */
public enum Privacy {
  NONE,
  /** The receiver is a private iterator. */
  RECEIVER,
  /** It returns a private iterator, or any other as {@code Iterations.exposed} wraps it. */
  RESULT
}
