package org.tacitstm.internal.algorithm.nonblocking.dstm;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.nonblocking.CommittedValues;
import org.tacitstm.internal.algorithm.nonblocking.Roster;
import org.tacitstm.internal.algorithm.nonblocking.WriteBack;
import org.tacitstm.internal.memory.References;

/** What a thread's attempts do under both forms of {@link Dstm}: own, contend and commit. */
abstract class DstmSpeculation extends Speculation {
  final References<Owner> owners;
  private final Dstm shared;
  private final CommittedValues values;
  private final Contender contender = new Contender();

  /** Null until the attempt first takes a slot. */
  @Nullable Owner self;

  private Roster.@Nullable Seat<Owner> lastSeat;
  private long gateVersion;

  DstmSpeculation(Dstm shared) {
    this.shared = shared;
    owners = shared.owners;
    values = shared.values;
  }

  /** Precedes a load, and returns the slot's owner, which is this attempt or is settled. */
  abstract @Nullable Owner openForRead(int slot);

  /** Follows a load, and aborts unless it fits with the earlier ones. */
  abstract void confirmRead(int slot, @Nullable Owner opened);

  /** Aborts unless all reads of slots that the attempt does not own are still valid. */
  abstract void validate();

  @Override
  public void begin(long gateVersion, int losses) {
    this.gateVersion = gateVersion;
    shared.manager.onBegin(contender, losses, shared.starts);
  }

  @Override
  @ForceInline
  protected final long load(Object base, long offset, int kind) {
    int slot = slotOf(base, offset);
    Owner opened = openForRead(slot);
    long bits = values.load(base, offset, kind);
    finishRead(slot, opened);
    return bits;
  }

  @Override
  @ForceInline
  protected final @Nullable Object loadReference(Object base, long offset) {
    int slot = slotOf(base, offset);
    Owner opened = openForRead(slot);
    Object value = values.loadReference(base, offset);
    finishRead(slot, opened);
    return value;
  }

  @Override
  public final void commit() {
    Owner owner = self;
    if (owner == null) {
      return; // It owns nothing, and its last read validated all of them.
    }
    if (writes.isEmpty()) {
      setCommitted(owner, null);
      return;
    }
    WriteBack writeBack = values.prepare(writes.entries().copy());
    Roster.Seat<Owner> seat = shared.committing.enter(lastSeat, owner);
    try {
      lastSeat = seat;
      requireGateUnchanged();
      validate();
      setCommitted(owner, writeBack);
      values.complete(writeBack);
    } finally {
      seat.leave();
    }
  }

  @Override
  protected void release(boolean committed) {
    if (self != null) {
      self.finish();
      self = null;
    }
  }

  @ForceInline
  final int slotOf(Object base, long offset) {
    return shared.slots.of(base, offset);
  }

  @ForceInline
  final boolean isSelf(@Nullable Owner owner) {
    return owner != null && owner == self;
  }

  /** Takes a slot from the owner that it was just seen to have, or aborts. */
  final void acquire(int slot, @Nullable Owner previous) {
    settle(previous);
    // An aborted attempt that took a slot back would make it look unchanged to readers.
    requireLive();
    if (self == null) {
      self = new Owner(contender);
    }
    if (!owners.compareAndSet(slot, previous, self)) {
      throw AbortCause.WRITE_CONFLICT.abort();
    }
    countOpen();
  }

  /** Returns once another attempt is aborted, or is committed with its values readable. */
  @ForceInline
  final void settle(@Nullable Owner other) {
    if (other != null && other.status() != null) {
      settleSlowPath(other);
    }
  }

  final void countOpen() {
    shared.manager.onOpen(contender);
  }

  @DontInline
  private void settleSlowPath(Owner other) {
    ContentionManager manager = shared.manager;
    try {
      for (int waits = 0; other.status() instanceof Contender rival; waits++) {
        requireLive();
        if (manager.shouldAbort(contender, rival, waits)) {
          other.abort(rival);
        } else {
          manager.pause(contender, waits);
        }
      }
    } finally {
      manager.onConflictOver(contender);
    }
    if (other.status() instanceof WriteBack writeBack) {
      values.awaitOrOvertake(writeBack);
    }
  }

  @ForceInline
  private void finishRead(int slot, @Nullable Owner opened) {
    // The fence in this check also keeps the value's load before the two that follow.
    requireGateUnchanged();
    confirmRead(slot, opened);
    requireLive();
  }

  private void setCommitted(Owner owner, @Nullable WriteBack writeBack) {
    if (!owner.commit(contender, writeBack)) {
      throw AbortCause.WRITE_CONFLICT.abort();
    }
  }

  /** While the attempt is live, nobody has taken a slot from it. */
  @ForceInline
  private void requireLive() {
    if (self != null && self.status() == null) {
      throw AbortCause.WRITE_CONFLICT.abort();
    }
  }

  @ForceInline
  private void requireGateUnchanged() {
    if (!shared.gate.isUnchanged(gateVersion)) {
      throw AbortCause.PREEMPTED.abort();
    }
  }
}
