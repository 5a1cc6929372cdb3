package org.tacitstm.agent.internal.diagnostics.trace;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * When traced attempts last wrote to locations, as far as a small table remembers. It keeps no
 * object alive. An entry is the high bits of a location's hash, and the low bits of a time.
 */
final class RecentWrites {
  private static final int ENTRIES = 1 << 12;
  private static final int TAG_BITS = 16;
  private static final int TIME_BITS = Long.SIZE - TAG_BITS;
  private static final long TIME_MASK = (1L << TIME_BITS) - 1;

  private final AtomicLongArray entries = new AtomicLongArray(ENTRIES);

  void note(Object base, long offset) {
    long hash = hash(base, offset);
    entries.setOpaque(index(hash), (hash & ~TIME_MASK) | (System.nanoTime() & TIME_MASK));
  }

  boolean hasWriteSince(long nanoTime, Object base, long offset) {
    long hash = hash(base, offset);
    long entry = entries.getOpaque(index(hash));
    // The shift drops the tags, and gives the difference of the times its sign.
    return (entry ^ hash) >>> TIME_BITS == 0 && (entry - nanoTime) << TAG_BITS >= 0;
  }

  private static long hash(Object base, long offset) {
    return (System.identityHashCode(base) + offset) * 0x9E3779B97F4A7C15L;
  }

  private static int index(long hash) {
    return (int) (hash >>> Integer.SIZE) & (ENTRIES - 1);
  }
}
