package org.tacitstm.internal.transaction;

import org.tacitstm.internal.algorithm.Mode;

/** Tells the user when it is a transaction's size that has exhausted the heap. */
final class Overgrowth {
  /** The least that a log takes for a location, as an array's page does for an {@code int}. */
  private static final int BYTES_PER_LOCATION = 4;

  /** With less of the heap than one part in so many, the transaction is not to blame. */
  private static final int SHARE_OF_HEAP = 128;

  private Overgrowth() {}

  /** Returns about how many locations the attempt has logged. It allocates nothing. */
  static long sizeOf(Attempt attempt) {
    long written = attempt.undo.size() + attempt.writes.entries().size();
    if (attempt.mode == Mode.SPECULATIVE) {
      return written + attempt.speculation().loggedReads();
    }
    return Mode.takesLocks(attempt.mode) ? Math.max(written, attempt.seat().lockCount()) : written;
  }

  /** Returns what to throw for an exception that has undone a transaction of that size. */
  static Throwable explain(Throwable thrown, AtomicMethod method, long size) {
    if (size == 0
        || thrown.getClass() != OutOfMemoryError.class
        || size * BYTES_PER_LOCATION < Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP) {
      return thrown;
    }
    return new OutOfMemoryError(
            "The transaction "
                + method.name()
                + " outgrew the heap after logging about "
                + size
                + " locations, and was undone. Split it, or raise -Xmx.")
        .initCause(thrown);
  }
}
