package org.tacitstm.internal.locking;

import java.util.Arrays;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Pointer;
import org.tacitstm.internal.memory.Unchecked;

/**
 * The locks that one attempt holds or wants: a hash table that only its owner writes, and that
 * rivals may search. An entry is a key with flags, and zero is a free place.
 */
@Contended
final class LockSet {
  /** The lock is held for reading. */
  static final int READ = 1;

  /** The lock is held for writing. {@link #READ} is then set too. */
  static final int WRITE = 2;

  /** Shifts the two rights to the flags that say that the owner is about to take them. */
  static final int CLAIM_SHIFT = 2;

  /** The claim will not be granted without the directory's latch, so rivals may go first. */
  static final int WAITING = 16;

  static final int USUAL_PLACES = 1 << 10;
  private static final int LARGEST_KEPT = 1 << 14;

  /** In a sparse table, nearly every key is where it is first looked for. */
  private static final int PLACES_PER_ENTRY = 8;

  /** Empty whenever another table is in use. */
  private long[] smallest;

  private final Pointer<long[]> published;
  private long[] table;
  private int shift;
  private final int[] smallestUsed;

  /** The places of the entries. */
  private int[] used;

  private int size;

  LockSet(int places) {
    smallest = new long[places];
    published = new Pointer<>(smallest);
    table = smallest;
    shift = shiftFor(smallest);
    smallestUsed = new int[places / PLACES_PER_ENTRY];
    used = smallestUsed;
  }

  /** Tells at a glance whether a right is held. It may miss one. */
  @ForceInline
  boolean seemsToHold(long key, int right) {
    return (Unchecked.get(table, key >>> shift) & (~Keys.FLAGS | right)) == (key | right);
  }

  int size() {
    return size;
  }

  /** Returns the place of a key's entry, or the one that {@link #setFlags} will give it. */
  @ForceInline
  int placeOf(long key) {
    if (size == used.length) {
      grow();
    }
    return search(table, shift, key);
  }

  @ForceInline
  int flagsAt(int place) {
    return (int) (table[place] & Keys.FLAGS);
  }

  /** Sets the flags, which are never zero, of the entry at the place that was found for the key. */
  @ForceInline
  void setFlags(int place, long key, int flags) {
    if (table[place] == 0) {
      used[size++] = place;
    }
    Memory.storeLongRelease(table, offsetOf(place), key | flags);
  }

  /** Gives up every lock. Never allocates. */
  void clear() {
    if (table.length > LARGEST_KEPT) {
      published.setRelease(smallest);
      table = smallest;
      shift = shiftFor(smallest);
      used = smallestUsed;
    } else {
      for (int entry = 0; entry < size; entry++) {
        // Pairs with a rival's load in flagsOf, which then sees what was written under the lock.
        Memory.storeLongRelease(table, offsetOf(used[entry]), 0);
      }
    }
    size = 0;
  }

  /**
   * For a rival: returns the flags of all keys whose top bits, down to the mask, are this key's.
   */
  int flagsOf(long key, long mask) {
    long[] seen = published.getVolatile();
    if (seen == null) {
      return 0;
    }
    int seenShift = shiftFor(seen);
    int lastHome = (int) ((key | ~mask) >>> seenShift);
    int flags = 0;
    for (int place = (int) ((key & mask) >>> seenShift); ; place++) {
      long entry = Memory.loadLongVolatile(seen, offsetOf(place & (seen.length - 1)));
      if (entry == 0 && place >= lastHome) {
        return flags;
      }
      if (((entry ^ key) & mask) == 0) {
        flags |= (int) (entry & Keys.FLAGS);
      }
    }
  }

  // Builds aside and then swaps, so that running out of memory changes nothing.
  private void grow() {
    long[] old = table;
    // A rival may still be searching the old table, so that is never emptied for reuse.
    long[] empty = old == smallest ? new long[old.length] : smallest;
    long[] grown = new long[4 * old.length];
    int[] grownUsed = Arrays.copyOf(used, grown.length / PLACES_PER_ENTRY);
    int grownShift = shiftFor(grown);
    for (int entry = 0; entry < size; entry++) {
      long value = old[used[entry]];
      grownUsed[entry] = search(grown, grownShift, value & ~Keys.FLAGS);
      grown[grownUsed[entry]] = value;
    }
    published.setRelease(grown);
    table = grown;
    shift = grownShift;
    used = grownUsed;
    smallest = empty;
  }

  @ForceInline
  private static int search(long[] table, int shift, long key) {
    int place = (int) (key >>> shift);
    while (table[place] != 0 && (table[place] & ~Keys.FLAGS) != key) {
      place = (place + 1) & (table.length - 1);
    }
    return place;
  }

  private static int shiftFor(long[] table) {
    return Long.numberOfLeadingZeros(table.length) + 1;
  }

  @ForceInline
  private static long offsetOf(int place) {
    return Layout.elementOffset(Kind.LONG, place);
  }
}
