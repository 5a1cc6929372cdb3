package org.tacitstm.internal.algorithm.hybrid.hytm;

import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.sync.Slots;

/**
 * The hashed table of sequence locks. A word's low bit says that a slow commit holds it, and the
 * rest counts the commits that have written its locations.
 */
final class LockTable {
  private static final long LOCKED = 1;

  /** Reached only through the emulated hardware. */
  final long[] words;

  private final Slots slots;

  LockTable(Settings settings) {
    slots = Slots.from(settings);
    words = new long[slots.count()];
  }

  static boolean isLocked(long word) {
    return (word & LOCKED) != 0;
  }

  static long locked(long free) {
    return free | LOCKED;
  }

  static long advanced(long free) {
    return free + 2;
  }

  int slotOf(Object base, long offset) {
    return slots.of(base, offset);
  }
}
