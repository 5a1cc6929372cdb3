package org.tacitstm.internal.algorithm.hybrid.hytm;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.hybrid.Path;
import org.tacitstm.internal.algorithm.hybrid.htm.Htm;
import org.tacitstm.internal.log.WriteSet;

/**
 * The slow path of {@link Hytm} and {@link Hytm2}. Every read of a new slot validates all earlier
 * ones, and a commit locks the slots that it writes.
 */
class ValidatingPath implements Path {
  final Htm htm;

  private final LockTable locks;
  private final ReadLimit readLimit;
  private final SlotVersions reads = new SlotVersions();
  private final SlotVersions held = new SlotVersions();
  private long validationSteps;

  ValidatingPath(Htm htm, LockTable locks, ReadLimit readLimit) {
    this.htm = htm;
    this.locks = locks;
    this.readLimit = readLimit;
  }

  @Override
  public final void begin() {}

  @Override
  public long loggedReads() {
    return reads.size();
  }

  @Override
  public final long load(Object base, long offset, int kind) {
    int slot = locks.slotOf(base, offset);
    long before = htm.loadWord(locks.words, slot);
    long bits = htm.load(base, offset, kind);
    confirmRead(slot, before);
    return bits;
  }

  @Override
  public final @Nullable Object loadReference(Object base, long offset) {
    int slot = locks.slotOf(base, offset);
    long before = htm.loadWord(locks.words, slot);
    Object value = htm.loadReference(base, offset);
    confirmRead(slot, before);
    return value;
  }

  @Override
  public final void commit(WriteSet writes) {
    if (!writes.isEmpty()) {
      commitWrites(writes);
    }
  }

  @Override
  public final void release() {
    reads.clear();
  }

  @Override
  public final long validationSteps() {
    return validationSteps;
  }

  void commitWrites(WriteSet writes) {
    boolean written = false;
    try {
      for (int entry = 0; entry < writes.entries().size(); entry++) {
        lock(writes.entries().base(entry), writes.entries().offset(entry));
      }
      validate();
      htm.writeBack(writes);
      written = true;
    } finally {
      for (int entry = 0; entry < held.size(); entry++) {
        long free = held.version(entry);
        htm.storeWord(locks.words, held.slot(entry), written ? LockTable.advanced(free) : free);
      }
      held.clear();
    }
  }

  /** Locks a location's slot, unless this commit holds it already. */
  void lock(Object base, long offset) {
    int slot = locks.slotOf(base, offset);
    if (held.versionOf(slot) != SlotVersions.ABSENT) {
      return;
    }
    long free = htm.loadWord(locks.words, slot);
    if (LockTable.isLocked(free)) {
      throw AbortCause.WRITE_CONFLICT.abort();
    }
    held.add(slot, free); // First, since it may run out of memory.
    if (!htm.compareAndSetWord(locks.words, slot, free, LockTable.locked(free))) {
      held.removeLast();
      throw AbortCause.WRITE_CONFLICT.abort();
    }
  }

  private void confirmRead(int slot, long before) {
    if (LockTable.isLocked(before) || htm.loadWord(locks.words, slot) != before) {
      throw AbortCause.READ_CONFLICT.abort();
    }
    long recorded = reads.versionOf(slot);
    if (recorded == before) {
      return; // The value is as old as the first read of its slot, which was validated.
    }
    readLimit.requireRoom(reads.size());
    validate(); // Fails if the slot is recorded with another version.
    reads.add(slot, before); // Last, so that running out of stack records nothing unvalidated.
  }

  private void validate() {
    for (int entry = 0; entry < reads.size(); entry++) {
      validationSteps++;
      int slot = reads.slot(entry);
      long version = reads.version(entry);
      // The whole word counts: another's lock means a commit that may already have validated.
      if (htm.loadWord(locks.words, slot) != version && held.versionOf(slot) != version) {
        throw AbortCause.READ_CONFLICT.abort();
      }
    }
  }
}
