package org.tacitstm.internal.algorithm.lockbased.tl2;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.LongLog;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.memory.Words;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;

/**
 * A thread's attempts under {@link Tl2}.
 *
 * <p>A version is <i>settled</i> once all commits up to it have ended. An attempt that begins at a
 * settled version is <i>quiet</i> until the clock moves: nobody is storing, so it has no need to
 * sample the locks, whose table is too large for the cache.
 */
final class Tl2Speculation extends Speculation {
  private static final int NO_SLOT = -1;

  private final Tl2 shared;
  private final SequenceLock gate;
  private final Word clock;
  private final Words locks;
  private final Slots slots;
  private final LongLog readSlots = new LongLog();

  /** Pairs of a slot that this commit holds and the version that the slot had. */
  private final LongLog held = new LongLog();

  private long gateVersion;
  private long readVersion;
  private int commitSlot;
  private boolean quiet;
  private boolean keepsReadSet;
  private int lastSlotRead;

  /** The latest version that this thread knows to be settled. */
  private long settledVersion;

  /** Where the clock is, unless another thread has committed since the last attempt began. */
  private long expectedVersion;

  Tl2Speculation(Tl2 shared) {
    this.shared = shared;
    gate = shared.gate;
    clock = shared.clock;
    locks = shared.locks;
    slots = shared.slots;
  }

  @Override
  public void begin(long gateVersion, int losses) {
    this.gateVersion = gateVersion;
    readVersion = clock.getVolatile();
    // A commit is present before it advances the clock. Looking for one would slow busy writers.
    if (readVersion != settledVersion
        && readVersion == expectedVersion
        && shared.tryAwaitCommits(0)) {
      settledVersion = readVersion;
    }
    expectedVersion = readVersion;
    quiet = readVersion == settledVersion;
    keepsReadSet = true;
    lastSlotRead = NO_SLOT;
  }

  @Override
  public long expectNoWrites() {
    keepsReadSet = false;
    return quiet ? readVersion : NOT_QUIET;
  }

  @Override
  public long loggedReads() {
    return readSlots.size();
  }

  @Override
  @ForceInline
  protected long load(Object base, long offset, int kind) {
    int slot = slots.of(base, offset);
    if (quiet) {
      long bits = Memory.load(base, offset, kind);
      if (confirmQuietRead(slot)) {
        return bits;
      }
    }
    long before = locks.getVolatile(slot);
    long bits = Memory.load(base, offset, kind);
    confirmRead(slot, before);
    return bits;
  }

  @Override
  @ForceInline
  protected @Nullable Object loadReference(Object base, long offset) {
    int slot = slots.of(base, offset);
    if (quiet) {
      Object value = Memory.loadReference(base, offset);
      if (confirmQuietRead(slot)) {
        return value;
      }
    }
    long before = locks.getVolatile(slot);
    Object value = Memory.loadReference(base, offset);
    confirmRead(slot, before);
    return value;
  }

  @ForceInline
  private boolean confirmQuietRead(int slot) {
    // The fence in isUnchanged keeps the value's load before the clock's, too.
    if (gate.isUnchanged(gateVersion) && clock.getVolatile() == readVersion) {
      logRead(slot);
      return true;
    }
    quiet = false;
    return false;
  }

  // Both samples are needed: a commit that is older than this attempt can still be writing back.
  @ForceInline
  private void confirmRead(int slot, long before) {
    // The fence in isUnchanged keeps the value's load before the second sample, too.
    if (!gate.isUnchanged(gateVersion)) {
      throw AbortCause.PREEMPTED.abort();
    }
    if (locks.getVolatile(slot) != before || !isReadable(before)) {
      throw AbortCause.READ_CONFLICT.abort();
    }
    logRead(slot);
  }

  @ForceInline
  private void logRead(int slot) {
    if (keepsReadSet && slot != lastSlotRead) {
      readSlots.include(slot);
      lastSlotRead = slot;
    }
  }

  @Override
  public void commit() {
    if (writes.isEmpty()) {
      return;
    }
    held.reserve(2 * writes.entries().size());
    commitSlot = shared.commits.enter(commitSlot);
    try {
      if (!gate.isUnchanged(gateVersion)) {
        throw AbortCause.PREEMPTED.abort();
      }
      lockWriteSet();
      long writeVersion = clock.getAndAdd(1) + 1;
      if (writeVersion != readVersion + 1) {
        validate();
      } else {
        expectedVersion = writeVersion;
        if (settledVersion == readVersion) {
          settledVersion = writeVersion; // This commit ends before the thread's next attempt.
        }
      }
      // Pairs with a reader's fence: who loads a new value finds the clock and the slot changed.
      Memory.releaseFence();
      writes.writeBack();
      for (int i = 0; i < held.size(); i += 2) {
        // Pairs with a reader's first sample, which then sees the values written back.
        locks.setRelease((int) held.get(i), writeVersion);
      }
      held.clear();
    } finally {
      for (int i = 0; i < held.size(); i += 2) {
        locks.setRelease((int) held.get(i), held.get(i + 1));
      }
      held.clear();
      shared.commits.leave(commitSlot);
    }
  }

  @Override
  protected void release(boolean committed) {
    readSlots.clear();
  }

  private void lockWriteSet() {
    LocationLog entries = writes.entries();
    for (int entry = 0; entry < entries.size(); entry++) {
      int slot = slots.of(entries.base(entry), entries.offset(entry));
      long word = locks.getVolatile(slot);
      if (word < 0 && word >> 1 == ownLock(false) >> 1) {
        continue;
      }
      if (word < 0 || !locks.compareAndSet(slot, word, ownLock(word > readVersion))) {
        throw AbortCause.WRITE_CONFLICT.abort();
      }
      held.add(slot);
      held.add(word);
    }
  }

  private void validate() {
    if (!keepsReadSet) {
      throw AbortCause.READ_CONFLICT.abort();
    }
    for (int i = 0; i < readSlots.size(); i++) {
      long word = locks.getVolatile((int) readSlots.get(i));
      if (!isReadable(word) && word != ownLock(false)) {
        throw AbortCause.READ_CONFLICT.abort();
      }
    }
  }

  @ForceInline
  private boolean isReadable(long word) {
    return word >= 0 && word <= readVersion;
  }

  /** The low bit says that the slot changed after this attempt began, so its reads are stale. */
  private long ownLock(boolean changed) {
    return Long.MIN_VALUE | (long) commitSlot << 1 | (changed ? 1 : 0);
  }
}
