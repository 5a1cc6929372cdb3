package org.tacitstm.internal.algorithm.lockbased.lp;

import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.config.BadArgumentException;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.sync.Slots;

/**
 * LP's metadata. A slot is a version, the paper's lock bit L, and a claim bit r for each process.
 * Each bit has a byte to itself, so that a plain store changes no other.
 *
 * <p>Every load is volatile and every store a release, so whoever sees a bit cleared also sees the
 * fields and versions that were stored before.
 */
final class BaseObjects {
  private static final int LOCK = Long.BYTES;
  private static final int CLAIMS = LOCK + 1;
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private final Slots slots;
  private final int processes;
  private final int wordsPerSlot;
  private final long[] table;

  BaseObjects(Slots slots, int processes) {
    this.slots = slots;
    this.processes = processes;
    wordsPerSlot = (CLAIMS + processes + Long.BYTES - 1) / Long.BYTES;
    int mostSlots = Integer.highestOneBit(LONGEST_ARRAY / wordsPerSlot);
    if (slots.count() > mostSlots) {
      throw new BadArgumentException(
          "bad value '"
              + slots.count()
              + "' for locks; valid under lp: a power of two up to "
              + mostSlots);
    }
    table = new long[slots.count() * wordsPerSlot];
  }

  /** Returns a location's slot, as the offset of its metadata. */
  @ForceInline
  long slotOf(Object base, long offset) {
    return Layout.elementOffset(Kind.LONG, slots.of(base, offset) * wordsPerSlot);
  }

  @ForceInline
  long version(long slot) {
    return Memory.loadLongVolatile(table, slot);
  }

  /** Gives a slot a version that it never had. Only its lock's holder may. */
  void advanceVersion(long slot) {
    Memory.storeLongRelease(table, slot, version(slot) + 1);
  }

  @ForceInline
  boolean isLocked(long slot) {
    return Memory.loadByteVolatile(table, slot + LOCK) != 0;
  }

  void setLocked(long slot, boolean locked) {
    Memory.storeByteRelease(table, slot + LOCK, (byte) (locked ? 1 : 0));
  }

  boolean isClaimedBy(long slot, int process) {
    return Memory.loadByteVolatile(table, slot + CLAIMS + process) != 0;
  }

  boolean isClaimedByAnother(long slot, int process) {
    for (int other = 0; other < processes; other++) {
      if (other != process && isClaimedBy(slot, other)) {
        return true;
      }
    }
    return false;
  }

  void setClaimed(long slot, int process, boolean claimed) {
    Memory.storeByteRelease(table, slot + CLAIMS + process, (byte) (claimed ? 1 : 0));
  }
}
