package org.tacitstm.agent.internal.diagnostics.races;

import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;

/**
 * The values that transactions last met or left at recently used locations. It gives only hints, so
 * threads share it without ordering, and it keeps hashes in place of objects.
 */
final class LastValues {
  private static final int SLOTS = 1 << 16;
  private static final long BEING_WRITTEN = Long.MIN_VALUE + 1;

  private final long[] keys = new long[SLOTS];
  private final long[] values = new long[SLOTS];

  enum Finding {
    NOTHING,
    /** It has changed, and no transaction is known to have written it. */
    CHANGED,
    /** A transaction is writing it, so there is no telling. */
    IN_USE
  }

  /** Compares a location with its last value, and remembers the present one. */
  Finding visit(Object base, long offset, int kind) {
    long key = key(base, offset);
    int slot = slot(key);
    boolean isKnown = keys[slot] == key;
    long last = values[slot];
    if (isKnown && last == BEING_WRITTEN) {
      return Finding.IN_USE;
    }
    long present = valueAt(base, offset, kind);
    if (isKnown && last == present) {
      return Finding.NOTHING;
    }
    keys[slot] = key;
    values[slot] = present;
    return isKnown ? Finding.CHANGED : Finding.NOTHING;
  }

  void beforeWrite(Object base, long offset) {
    set(key(base, offset), BEING_WRITTEN);
  }

  /** Follows the commit or undoing of a write. */
  void afterWrite(Object base, long offset, int kind) {
    set(key(base, offset), valueAt(base, offset, kind));
  }

  private void set(long key, long value) {
    keys[slot(key)] = key;
    values[slot(key)] = value;
  }

  private static long valueAt(Object base, long offset, int kind) {
    return kind == Kind.REFERENCE
        ? System.identityHashCode(Memory.loadReference(base, offset))
        : Memory.load(base, offset, kind);
  }

  private static long key(Object base, long offset) {
    return ((long) System.identityHashCode(base) << Integer.SIZE) + offset;
  }

  private static int slot(long key) {
    return Long.hashCode(key) & (SLOTS - 1);
  }
}
