package org.tacitstm.internal.algorithm.auto;

import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * A hash table that says who has used each location: one reader, one writer, or several readers. A
 * claim is never given up and never withdraws a right, so a right once seen stays true.
 *
 * <p>An entry is a location's key below its owner's mark. Locations with the same key count as one,
 * which may refuse a claim without need but never grants one wrongly.
 */
final class Claims {
  /** Grants nothing. */
  static final long[] NONE = new long[1];

  /** How many owners a table can tell apart, with room to spare for those who come too late. */
  static final long MOST_OWNERS = 1 << 27;

  /** Leaves room for any key: a hash has 31 bits, and the largest array's last word 33. */
  private static final int KEY_BITS = 34;

  private static final long KEY_MASK = (1L << KEY_BITS) - 1;
  private static final long WRITTEN = 1L << KEY_BITS;
  private static final long MANY_READERS = ~(KEY_MASK | WRITTEN);
  private static final long FREE = 0;
  private static final int MOST_PROBES = 32;

  enum Outcome {
    /** The location was known, and the right is granted. */
    GRANTED,
    /** The right is granted, in an entry that was free. */
    ADDED,
    REFUSED,
    NO_ROOM
  }

  private Claims() {}

  /**
   * Returns the mark of the writes of the owner with this number. Its reads lack {@link #WRITTEN}.
   */
  static long owner(long number) {
    return (number + 1) << (KEY_BITS + 1) | WRITTEN;
  }

  /** Neighbours in an object or array get neighbouring entries, and so share their cache lines. */
  @ForceInline
  static long keyOf(Object base, long offset) {
    return keyOf(base, System.identityHashCode(base), offset);
  }

  @ForceInline
  static long keyOf(Object base, int identityHash, long offset) {
    int shift = base instanceof Object[] ? Member.REFERENCE_CHUNK_SHIFT : 2;
    return identityHash + (offset >>> shift);
  }

  @ForceInline
  static boolean isSeenToAllowRead(long[] table, long mask, long key, long owner) {
    long mark = firstMark(table, mask, key);
    return (mark | WRITTEN) == owner || mark == MANY_READERS;
  }

  @ForceInline
  static boolean isSeenToAllowWrite(long[] table, long mask, long key, long owner) {
    return firstMark(table, mask, key) == owner;
  }

  static long maskOf(long[] table) {
    return table.length - 1L;
  }

  static Outcome claim(long[] table, long key, long owner, boolean toWrite) {
    long own = toWrite ? owner : owner - WRITTEN;
    // Odd, and unlike a neighbour's, so that an array's run of entries is not probed one by one.
    long stride = ((key * 0x9E3779B97F4A7C15L) >>> 40) | 1;
    for (int probes = 0; probes < MOST_PROBES; ) {
      long offset = offsetOf((key + probes * stride) & maskOf(table));
      long entry = Memory.loadLongVolatile(table, offset);
      if (entry != FREE && (entry & KEY_MASK) != key) {
        probes++;
        continue;
      }
      long mark = entry == FREE ? own : merged(entry - key, own);
      if (mark == FREE) {
        return Outcome.REFUSED;
      }
      if (entry == key + mark || Memory.compareAndSetLong(table, offset, entry, key + mark)) {
        return entry == FREE ? Outcome.ADDED : Outcome.GRANTED;
      }
    }
    return Outcome.NO_ROOM;
  }

  /** Returns the mark where the key is first looked for or, if another key is there, no mark. */
  @ForceInline
  private static long firstMark(long[] table, long mask, long key) {
    // A plain load will do: no other member writes what an entry lets this one use.
    return Memory.load(table, offsetOf(key & mask), Kind.LONG) ^ key;
  }

  /** Returns the mark that allows both uses, or {@link #FREE} if they conflict. */
  private static long merged(long earlier, long wanted) {
    if ((earlier & ~WRITTEN) == (wanted & ~WRITTEN)) {
      return earlier | wanted;
    }
    return ((earlier | wanted) & WRITTEN) == 0 ? MANY_READERS : FREE;
  }

  @ForceInline
  private static long offsetOf(long index) {
    return Layout.elementOffset(Kind.LONG, 0) + index * Long.BYTES;
  }
}
