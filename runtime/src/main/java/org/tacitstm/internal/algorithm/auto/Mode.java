package org.tacitstm.internal.algorithm.auto;

/** How an attempt runs under {@link Auto}. All modes share one sequence lock, so they can mix. */
public enum Mode {
  /** Logs no reads, and aborts on any other's write. Takes the lock at its own first write. */
  OPTIMISTIC,
  /** Takes the lock first, and so cannot lose. */
  EXCLUSIVE,
  /** Logs reads and buffers writes, so that it overlaps with other writers. */
  BUFFERED,
  /** Writes in place beside other writers, as a member of the {@link Partition} with the lock. */
  PARTITIONED
}
