package org.tacitstm.internal.algorithm.nonblocking.avstm;

import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Words;

/**
 * The slots that a thread's attempt has read: a hash set that this thread alone changes and that
 * committers search. An error while adding leaves the set as it was.
 */
final class ReadSlots {
  private static final long SHOWN = Layout.fieldOffset(ReadSlots.class, "shown");
  private static final int INITIAL_CAPACITY = 8;
  private static final int LARGEST_KEPT_CAPACITY = 1 << 12;
  private static final long FREE = 0;
  private static final int[] NO_ENTRIES = {};

  /** Stands in until the first read. Nothing is ever stored in it. */
  private final Words noTable = new Words(1);

  /** Open addressing, at most half full. A bucket holds its slot plus one. */
  private Words table = noTable;

  /** The table again, for other threads. */
  @SuppressWarnings("unused") // Reached by offset.
  private Words shown = noTable;

  private int[] slots = NO_ENTRIES;
  private int[] buckets = NO_ENTRIES;
  private int size;

  /** Adds a slot with a full fence, unless an earlier call did. */
  @ForceInline
  void add(int slot) {
    if (size == 0 || slots[size - 1] != slot) {
      addSlowPath(slot);
    }
  }

  int size() {
    return size;
  }

  int get(int entry) {
    return slots[entry];
  }

  int[] toArray() {
    return Arrays.copyOf(slots, size);
  }

  /** Any thread may call this. */
  boolean containsAny(int[] sought) {
    Words seen = (Words) Memory.loadReferenceVolatile(this, SHOWN);
    for (int i = 0; seen != null && i < sought.length; i++) {
      if (search(seen, sought[i]) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Never allocates. */
  void clear() {
    if (slots.length > LARGEST_KEPT_CAPACITY) {
      Memory.storeReferenceRelease(this, SHOWN, noTable);
      table = noTable;
      slots = NO_ENTRIES;
      buckets = NO_ENTRIES;
    } else {
      for (int entry = 0; entry < size; entry++) {
        // Pairs with the loads in search: who misses a slot sees its read version raised.
        table.setRelease(buckets[entry], FREE);
      }
    }
    size = 0;
  }

  private void addSlowPath(int slot) {
    if (size == slots.length) {
      grow();
    }
    int found = search(table, slot);
    if (found < 0) {
      // Cannot fail. It is a CAS so that no error can come between the store and its fence.
      table.compareAndSet(~found, FREE, slot + 1L);
      slots[size] = slot;
      buckets[size++] = ~found;
    }
  }

  @DontInline
  private void grow() {
    int capacity = Math.max(INITIAL_CAPACITY, 2 * size);
    Words grown = new Words(2 * capacity);
    int[] grownSlots = Arrays.copyOf(slots, capacity);
    int[] grownBuckets = new int[capacity];
    for (int entry = 0; entry < size; entry++) {
      grownBuckets[entry] = ~search(grown, slots[entry]);
      grown.setRelease(grownBuckets[entry], slots[entry] + 1L);
    }
    Memory.storeReferenceRelease(this, SHOWN, grown);
    table = grown;
    slots = grownSlots;
    buckets = grownBuckets;
  }

  /** Returns the slot's bucket, or else the complement of the bucket where it belongs. */
  private static int search(Words table, int slot) {
    int mask = table.length() - 1;
    int bucket = (int) ((slot * 0x9E3779B97F4A7C15L) >>> 32) & mask;
    // Bounded, because a table that is being refilled can look full to another thread.
    for (int probes = 0; probes <= mask; probes++) {
      long held = table.getVolatile(bucket);
      if (held == slot + 1L) {
        return bucket;
      }
      if (held == FREE) {
        break;
      }
      bucket = (bucket + 1) & mask;
    }
    return ~bucket;
  }
}
