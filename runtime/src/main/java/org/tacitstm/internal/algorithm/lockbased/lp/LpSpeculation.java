package org.tacitstm.internal.algorithm.lockbased.lp;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.LongLog;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.sync.SequenceLock;

/** A thread's attempts under {@link Lp}. */
final class LpSpeculation extends Speculation {
  private static final int ABSENT = -1;
  private static final int NO_PROCESS = -1;

  private final SequenceLock gate;
  private final BaseObjects objects;
  private final Processes processes;
  private final ReadLimit readLimit;

  /** Pairs of a slot and the version that it had before its first read. */
  private final LongLog reads = new LongLog();

  private final LongLog writeSlots = new LongLog();

  /** How much of {@link #reads} has passed a validation: all, unless a read ran out of stack. */
  private int validated;

  private long gateVersion;
  private @Nullable Lease lease;
  private boolean lostForLackOfLease;

  LpSpeculation(Lp shared) {
    gate = shared.gate;
    objects = shared.objects;
    processes = shared.processes;
    readLimit = shared.readLimit;
  }

  @Override
  public void begin(long gateVersion, int losses) {
    this.gateVersion = gateVersion;
    if (lostForLackOfLease) {
      lostForLackOfLease = false;
      lease = processes.leasePinned();
    } else if (lease == null || lease.isRevoked()) {
      lease = processes.tryLease(false); // An attempt that only reads can do without.
    }
  }

  @Override
  public long loggedReads() {
    return reads.size();
  }

  @Override
  protected long load(Object base, long offset, int kind) {
    int earlier = record(objects.slotOf(base, offset));
    long bits = Memory.load(base, offset, kind);
    confirmRead(earlier);
    return bits;
  }

  @Override
  protected @Nullable Object loadReference(Object base, long offset) {
    int earlier = record(objects.slotOf(base, offset));
    Object value = Memory.loadReference(base, offset);
    confirmRead(earlier);
    return value;
  }

  @Override
  public void commit() {
    if (writes.isEmpty()) {
      return;
    }
    LocationLog entries = writes.entries();
    for (int entry = 0; entry < entries.size(); entry++) {
      writeSlots.add(objects.slotOf(entries.base(entry), entries.offset(entry)));
    }
    Lease lease = this.lease;
    if (lease == null) {
      throw loseForLackOfLease();
    }
    try {
      if (!lease.enterCommit()) {
        throw loseForLackOfLease();
      }
      checkGate();
      claimAndCommit(lease.process);
    } finally {
      lease.leaveCommit();
    }
  }

  @Override
  protected void release(boolean committed) {
    reads.clear();
    writeSlots.clear();
    validated = 0;
    if (lease != null) {
      lease.unpin();
    }
  }

  /**
   * Returns a slot's place in the read set, or adds it and returns {@link #ABSENT}. The version is
   * loaded before the value, because the two are not one word as they are in the paper.
   */
  private int record(long slot) {
    for (int at = validated - 2; at >= 0; at -= 2) {
      if (reads.get(at) == slot) {
        return at;
      }
    }
    readLimit.requireRoom(reads.size() / 2);
    reads.addPair(slot, objects.version(slot));
    return ABSENT;
  }

  private void confirmRead(int earlier) {
    // The fence in this check also keeps the value's load before the validation.
    checkGate();
    if (earlier == ABSENT) {
      validate(0, reads.size(), NO_PROCESS);
      validated = reads.size();
    } else {
      // If the slot is unchanged, the value belongs to the state that was validated before.
      validate(earlier, earlier + 2, NO_PROCESS);
    }
  }

  private void checkGate() {
    if (!gate.isUnchanged(gateVersion)) {
      throw AbortCause.PREEMPTED.abort();
    }
  }

  // Locks come first: a commit that is past its own validation either still holds its locks, or has
  // advanced its versions by the time that they are loaded.
  private void validate(int from, int to, int process) {
    checkLocks(from, to, process);
    checkVersions(from, to);
  }

  private void checkLocks(int from, int to, int process) {
    for (int at = from; at < to; at += 2) {
      long slot = reads.get(at);
      if (objects.isLocked(slot)
          && (process == NO_PROCESS || !objects.isClaimedBy(slot, process))) {
        throw AbortCause.READ_CONFLICT.abort();
      }
    }
  }

  private void checkVersions(int from, int to) {
    for (int at = from; at < to; at += 2) {
      if (objects.version(reads.get(at)) != reads.get(at + 1)) {
        throw AbortCause.READ_CONFLICT.abort();
      }
    }
  }

  private void claimAndCommit(int process) {
    try {
      setClaims(process, true);
      // Pairs with the same fence in a rival: at least one of the two sees the other's claim.
      Memory.fullFence();
      for (int i = 0; i < writeSlots.size(); i++) {
        if (objects.isClaimedByAnother(writeSlots.get(i), process)) {
          throw AbortCause.WRITE_CONFLICT.abort();
        }
      }
      lockAndCommit(process);
    } finally {
      setClaims(process, false);
    }
  }

  private void lockAndCommit(int process) {
    try {
      setLocks(true);
      // Pairs with the same fence in a commit that writes what this one read, against write skew.
      Memory.fullFence();
      validate(0, reads.size(), process);
      writes.writeBack();
      for (int i = 0; i < writeSlots.size(); i++) {
        objects.advanceVersion(writeSlots.get(i));
      }
    } finally {
      setLocks(false);
    }
  }

  private void setClaims(int process, boolean claimed) {
    for (int i = 0; i < writeSlots.size(); i++) {
      objects.setClaimed(writeSlots.get(i), process, claimed);
    }
  }

  private void setLocks(boolean locked) {
    for (int i = 0; i < writeSlots.size(); i++) {
      objects.setLocked(writeSlots.get(i), locked);
    }
  }

  private Error loseForLackOfLease() {
    lostForLackOfLease = true;
    return AbortCause.NO_PROCESS.abort();
  }
}
