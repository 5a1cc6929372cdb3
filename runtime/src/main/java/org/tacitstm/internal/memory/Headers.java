package org.tacitstm.internal.memory;

import java.util.concurrent.ThreadLocalRandom;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Reads and sets the identity hash in an object's header. {@link System#identityHashCode} calls
 * into the JVM to give an object its first hash, which costs more than a small transaction.
 *
 * <p>The header's layout is probed at start-up. On a JVM where the probe fails, no hash is visible
 * here and none is set, and callers take their slower paths.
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

  /** Returns the identity hash, or {@link #UNKNOWN} if the object has none yet or is locked. */
  @ForceInline
  public static int visibleHash(Object object) {
    long header = Memory.UNSAFE.getLong(object, 0);
    return HASH_SHIFT == NOT_FOUND || (header & LOCK_BITS) != UNLOCKED
        ? UNKNOWN
        : (int) (header >>> HASH_SHIFT) & Integer.MAX_VALUE;
  }

  /**
   * Tells whether an object is in a part of a list whose objects have consecutive hashes, where its
   * header says that it would be. It misses one that is locked. It has no branches, so that the
   * only one is the caller's, with a profile of its own.
   *
   * @param firstHash that of the list's first object
   * @param end where the list holds null
   */
  public static boolean isListed(
      @Nullable Object object, @Nullable Object[] list, int firstHash, int start, int end) {
    if (object == null) {
      throw new NullPointerException();
    }
    int hash =
        HASH_SHIFT == NOT_FOUND ? UNKNOWN : (int) (Memory.UNSAFE.getLong(object, 0) >>> HASH_SHIFT);
    int index = Math.min(((hash - firstHash - start) & (Integer.MAX_VALUE >> 1)) + start, end);
    return Unchecked.get(list, index) == object;
  }

  /** Tells whether the header shows that the object has no hash yet. */
  @ForceInline
  public static boolean isUnhashed(Object object) {
    long header = header(object);
    return HASH_SHIFT != NOT_FOUND
        && (header & LOCK_BITS) == UNLOCKED
        && bitsAt(header, HASH_SHIFT) == UNKNOWN;
  }

  /** Gives a positive hash to an object that has just been allocated, if this JVM allows it. */
  @ForceInline
  public static boolean setFirstHash(Object fresh, int hash) {
    long header = header(fresh);
    if (HASH_SHIFT == NOT_FOUND || (header & LOCK_BITS) != UNLOCKED) {
      return false;
    }
    Memory.UNSAFE.putLong(fresh, 0, header | (long) hash << HASH_SHIFT);
    return true;
  }

  /** Gives a positive hash to any object that has none and is not locked, as the JVM would. */
  public static boolean trySetHash(Object object, int hash) {
    return HASH_SHIFT != NOT_FOUND && trySetHashAt(object, hash, HASH_SHIFT);
  }

  /** Returns what {@link System#identityHashCode} does, sooner. */
  @ForceInline
  public static int hashOf(Object object) {
    int hash = visibleHash(object);
    return hash != UNKNOWN ? hash : firstHashOf(object);
  }

  @DontInline
  private static int firstHashOf(Object object) {
    int hash = ThreadLocalRandom.current().nextInt() >>> 1;
    return hash != UNKNOWN && trySetHash(object, hash) ? hash : System.identityHashCode(object);
  }

  private static boolean trySetHashAt(Object object, int hash, int shift) {
    long header = header(object);
    return (header & LOCK_BITS) == UNLOCKED
        && bitsAt(header, shift) == UNKNOWN
        && Memory.UNSAFE.compareAndSetLong(object, 0, header, header | (long) hash << shift);
  }

  @ForceInline
  private static int hashAt(Object object, int shift) {
    // A locked object's header may hold a pointer instead.
    long header = header(object);
    return (header & LOCK_BITS) == UNLOCKED ? bitsAt(header, shift) : UNKNOWN;
  }

  @ForceInline
  private static long header(Object object) {
    return Memory.UNSAFE.getLong(object, 0);
  }

  @ForceInline
  private static int bitsAt(long header, int shift) {
    return (int) (header >>> shift) & Integer.MAX_VALUE;
  }

  private static int findHashShift() {
    // Initializes the random source, which in a barrier could overflow the stack and stay broken.
    ThreadLocalRandom unused = ThreadLocalRandom.current();
    for (int shift = 0; shift <= Integer.SIZE; shift++) {
      if (findsHashesAt(shift) && keepsHashesAt(shift)) {
        return shift;
      }
    }
    return NOT_FOUND;
  }

  private static boolean keepsHashesAt(int shift) {
    Object object = new Object();
    return trySetHashAt(object, Integer.MAX_VALUE, shift)
        && System.identityHashCode(object) == Integer.MAX_VALUE;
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
