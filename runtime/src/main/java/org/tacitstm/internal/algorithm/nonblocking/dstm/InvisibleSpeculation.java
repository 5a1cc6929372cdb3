package org.tacitstm.internal.algorithm.nonblocking.dstm;

import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.memory.References;

/** Algorithm 2: a read leaves no trace, and checks that no slot read so far has changed hands. */
final class InvisibleSpeculation extends DstmSpeculation {
  private static final int NONE = -1;
  private static final int INITIAL_CAPACITY = 8;
  private static final int LARGEST_KEPT_CAPACITY = 1 << 12;
  private static final int[] NO_SLOTS = {};
  private static final Owner[] NO_OWNERS = {};

  private final ReadLimit readLimit;

  /** The read set: each slot that was read and is not owned, once, with the owner that it had. */
  private int[] readSlots = NO_SLOTS;

  private @Nullable Owner[] readOwners = NO_OWNERS;
  private int readCount;

  /** The slot of the last read, and the owner that it had when all reads were last valid. */
  private int lastSlot = NONE;

  private @Nullable Owner lastOwner;

  InvisibleSpeculation(Dstm shared) {
    super(shared);
    readLimit = shared.readLimit;
  }

  @Override
  public long loggedReads() {
    return readCount;
  }

  @Override
  @ForceInline
  @Nullable Owner openForRead(int slot) {
    Owner owner = owners.getVolatile(slot);
    if (!isSelf(owner)) {
      settle(owner);
    }
    return owner;
  }

  @Override
  @ForceInline
  void confirmRead(int slot, @Nullable Owner opened) {
    // A slot that is as it was at the last validation holds values of that same moment.
    if (slot != lastSlot || opened != lastOwner || owners.getVolatile(slot) != opened) {
      recordAndValidate(slot, opened);
    }
  }

  @Override
  void validate() {
    References<Owner> owners = this.owners;
    int[] slots = readSlots;
    @Nullable Owner[] recorded = readOwners;
    for (int entry = 0, count = readCount; entry < count; entry++) {
      Owner owner = owners.getVolatile(slots[entry]);
      // An entry outlives its slot's acquisition only if an error interrupted claim.
      if (owner != recorded[entry] && !isSelf(owner)) {
        throw AbortCause.READ_CONFLICT.abort();
      }
    }
  }

  @Override
  protected void claim(Object base, long offset, int kind) {
    int slot = slotOf(base, offset);
    Owner owner = owners.getVolatile(slot);
    if (isSelf(owner)) {
      return;
    }
    int entry = entryOf(slot);
    if (entry != NONE && readOwners[entry] != owner) {
      throw AbortCause.READ_CONFLICT.abort();
    }
    acquire(slot, owner);
    if (entry != NONE) {
      // From here on the attempt's own status vouches for that read.
      readCount--;
      readSlots[entry] = readSlots[readCount];
      readOwners[entry] = readOwners[readCount];
    }
  }

  @Override
  protected void release(boolean committed) {
    super.release(committed);
    readCount = 0;
    lastSlot = NONE;
    if (readSlots.length > LARGEST_KEPT_CAPACITY) {
      readSlots = NO_SLOTS;
      readOwners = NO_OWNERS;
    }
  }

  // Recording comes first, so that validating also samples this slot again after the load.
  @DontInline
  private void recordAndValidate(int slot, @Nullable Owner opened) {
    if (!isSelf(opened) && entryOf(slot) == NONE) {
      record(slot, opened);
    }
    validate();
    lastSlot = slot;
    lastOwner = opened;
  }

  private void record(int slot, @Nullable Owner opened) {
    readLimit.requireRoom(readCount);
    if (readCount == readSlots.length) {
      int capacity = Math.max(INITIAL_CAPACITY, 2 * readCount);
      readOwners = Arrays.copyOf(readOwners, capacity);
      readSlots = Arrays.copyOf(readSlots, capacity);
    }
    readSlots[readCount] = slot;
    readOwners[readCount] = opened;
    readCount++;
    countOpen();
  }

  private int entryOf(int slot) {
    int[] slots = readSlots;
    for (int entry = readCount - 1; entry >= 0; entry--) {
      if (slots[entry] == slot) {
        return entry;
      }
    }
    return NONE;
  }
}
