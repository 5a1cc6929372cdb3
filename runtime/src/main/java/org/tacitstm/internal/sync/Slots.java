package org.tacitstm.internal.sync;

import jdk.internal.vm.annotation.ForceInline;

/**
 * Maps locations to the slots of a hashed table. Java has no addresses, so the base's identity hash
 * stands in for one, and each 64 bytes of an object or array share a slot.
 */
public final class Slots {
  private static final int CHUNK_SHIFT = 6;

  /** Odd, so chunks use every slot, and past a cache line of slots, so neighbours share none. */
  private static final int CHUNK_STRIDE = 17;

  private Slots() {}

  /** Returns a location's slot in a table whose size is a power of two. */
  @ForceInline
  public static int of(Object base, long offset, int tableSize) {
    int chunk = (int) (offset >>> CHUNK_SHIFT);
    return (System.identityHashCode(base) + chunk * CHUNK_STRIDE) & (tableSize - 1);
  }
}
