package org.tacitstm.internal.memory;

import jdk.internal.vm.annotation.ForceInline;

/**
 * Reads an identity hash from an object's header. {@link System#identityHashCode} does the same,
 * but calls into the JVM to give a new object one, which costs more than a small transaction.
 */
public final class Headers {
  /** No object has this hash. */
  public static final int UNKNOWN = 0;

  private static final long LOCK_BITS = 0b111;
  private static final long UNLOCKED = 0b001;
  private static final int NOT_FOUND = -1;
  private static final int PROBES = 4;

  /** It differs between JDKs. */
  private static final int HASH_SHIFT = findHashShift();

  private Headers() {}

  /**
   * Returns the identity hash, or {@link #UNKNOWN} if the object has none yet, is locked, or lives
   * in a JVM that keeps hashes elsewhere.
   */
  @ForceInline
  public static int visibleHash(Object object) {
    return HASH_SHIFT == NOT_FOUND ? UNKNOWN : hashAt(object, HASH_SHIFT);
  }

  @ForceInline
  private static int hashAt(Object object, int shift) {
    // A locked object's header may hold a pointer instead.
    long header = Memory.UNSAFE.getLong(object, 0);
    return (header & LOCK_BITS) == UNLOCKED
        ? (int) (header >>> shift) & Integer.MAX_VALUE
        : UNKNOWN;
  }

  private static int findHashShift() {
    for (int shift = 0; shift <= Integer.SIZE; shift++) {
      if (findsHashesAt(shift)) {
        return shift;
      }
    }
    return NOT_FOUND;
  }

  private static boolean findsHashesAt(int shift) {
    for (int probe = 0; probe < PROBES; probe++) {
      Object object = probe % 2 == 0 ? new Object() : new long[probe];
      int before = hashAt(object, shift);
      if (before != UNKNOWN || System.identityHashCode(object) != hashAt(object, shift)) {
        return false;
      }
    }
    return true;
  }
}
