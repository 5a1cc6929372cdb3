package org.tacitstm.internal.algorithm.auto;

import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Presence;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * A period in which the gate is held for a group of threads that keep to data of their own. They
 * write in place, all at once. {@link Claims} ensures that nothing one of them writes is used by
 * another for the whole period, so their transactions commute and need no validation.
 *
 * <p>The first refused claim closes the partition, as does a thread that wants the gate and cannot
 * join. The attempts inside then run to their end, and whoever finds them gone frees the gate.
 */
final class Partition implements SequenceLock.Tenant {
  /** Why a partition closed. */
  enum End {
    /** Two members met, or an outsider needed the gate. */
    DISTURBED,
    FULL,
    /** A single thread was left, which is faster without claims. */
    DESERTED
  }

  /** In a sparse table nearly every claim is where it is first looked for. */
  private static final int SLOTS_PER_CLAIM = 8;

  /** Dropped at the end, since idle threads go on pointing to their last partition. */
  long[] claims;

  /** The member that last checked for company. A lost update only delays the verdict. */
  long lastToCheck;

  private final SequenceLock gate;
  private final PartitionPolicy policy;
  private final Presence members;
  private final Word closed = new Word();
  private final Word owners = new Word();
  private final Word claimed = new Word();

  // Both are set before the partition is published as the gate's tenant.
  private long heldVersion;
  private long openedNanos;

  Partition(SequenceLock gate, PartitionPolicy policy) {
    this.gate = gate;
    this.policy = policy;
    members = new Presence(policy.seats);
    claims = new long[policy.slots()];
  }

  void open() {
    heldVersion = gate.acquire();
    openedNanos = System.nanoTime();
    gate.sublet(this);
  }

  long heldVersion() {
    return heldVersion;
  }

  /** Returns a new member's mark. */
  long admit() {
    long number = owners.getAndAdd(1);
    if (number >= Claims.MOST_OWNERS) {
      close(End.FULL);
    }
    return Claims.owner(number);
  }

  /** Returns the slot that the attempt occupies, or -1 if the partition has closed. */
  int enter(int preferredSlot) {
    int slot = members.enter(preferredSlot);
    // Entering and closing each end in a full fence: this sees the closing, or evict sees the slot.
    if (!isOpen()) {
      members.leave(slot);
      return -1;
    }
    return slot;
  }

  void leave(int slot) {
    members.leave(slot);
  }

  void claim(long key, long owner, boolean toWrite) {
    // Not a switch, whose helper class would be initialized here, perhaps with no stack left.
    Claims.Outcome outcome = Claims.claim(claims, key, owner, toWrite);
    if (outcome == Claims.Outcome.REFUSED) {
      close(End.DISTURBED);
      throw AbortCause.WRITE_CONFLICT.abort();
    }
    if (outcome == Claims.Outcome.NO_ROOM) {
      close(End.FULL);
      throw AbortCause.PREEMPTED.abort();
    }
    if (outcome == Claims.Outcome.ADDED
        && claimed.getAndAdd(1) >= claims.length / SLOTS_PER_CLAIM) {
      close(End.FULL);
    }
  }

  void close(End end) {
    if (isOpen() && closed.compareAndSet(0, 1)) {
      long now = System.nanoTime();
      policy.noteEnd(end, now - openedNanos, members.visits(), claimed.getVolatile(), now);
    }
  }

  @Override
  public void evict() {
    close(End.DISTURBED);
    if (members.isVacant()) {
      claims = Claims.NONE;
      gate.reclaim(this, heldVersion);
    }
  }

  @Override
  public boolean isOpen() {
    return closed.getVolatile() == 0;
  }
}
