package org.tacitstm.internal.algorithm.nonblocking;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.sync.Backoff;

/** One commit's values on their way to the real fields. See {@link CommittedValues}. */
public final class WriteBack {
  private static final long STATE = Layout.fieldOffset(WriteBack.class, "state");
  private static final long OVERDUE = Layout.fieldOffset(WriteBack.class, "overdue");

  /** {@link Pending}, then perhaps an {@link Overlay}, and null once the owner stores no more. */
  @SuppressWarnings("unused") // Reached by offset.
  private @Nullable Object state;

  /** Set by the first thread to lose patience, so that the others need not wait as well. */
  @SuppressWarnings("unused") // Reached by offset.
  private long overdue;

  WriteBack(@Nullable Pending pending) {
    state = pending;
  }

  /** Drops the values of a commit that failed. Only its owner may call this. */
  public void discard() {
    finish();
  }

  boolean isDone() {
    return state() == null;
  }

  @Nullable Pending pending() {
    return state() instanceof Pending pending ? pending : null;
  }

  @Nullable Overlay overlay() {
    return state() instanceof Overlay overlay ? overlay : null;
  }

  /** Returns false if the owner has finished first, or another thread has done this. */
  boolean cover(Pending pending) {
    return Memory.compareAndSetReference(this, STATE, pending, new Overlay(pending.values()));
  }

  /** Stores the values, and returns whether it was overtaken meanwhile. Never allocates. */
  boolean store() {
    Pending pending = pending();
    if (pending != null) {
      pending.handOver();
      // A CAS does not keep later plain stores behind it. Pairs with the fence that follows each
      // load of a field, and with that in Overlay.storeLatest.
      Memory.releaseFence();
      LocationLog values = pending.values();
      // Stopping when overtaken leaves at most one stale store to be put right.
      for (int entry = 0; entry < values.size() && (entry == 0 || state() == pending); entry++) {
        values.store(entry);
      }
      if (Memory.compareAndSetReference(this, STATE, pending, null)) {
        return false;
      }
    }
    Overlay overlay = overlay();
    if (overlay != null) {
      overlay.storeLatest();
    }
    finish();
    return true;
  }

  /** Waits for the owner for at most so many rounds, and tells whether it is done. */
  boolean await(long rounds) {
    for (long round = 0; !isDone(); round++) {
      if (rounds == Long.MAX_VALUE || (round < rounds && !isOverdue())) {
        Backoff.await((int) round);
      } else {
        if (round > 0) {
          Memory.storeLongRelease(this, OVERDUE, 1);
        }
        return false;
      }
    }
    return true;
  }

  private boolean isOverdue() {
    return Memory.loadLongVolatile(this, OVERDUE) != 0;
  }

  private void finish() {
    // Pairs with the load in state(): who finds it done finds the values in the fields.
    Memory.storeReferenceRelease(this, STATE, null);
  }

  private @Nullable Object state() {
    return Memory.loadReferenceVolatile(this, STATE);
  }

  /** The values to store, and the cells of earlier, stalled commits that they supersede. */
  static final class Pending {
    private final LocationLog values;
    private final Handover[] handovers;

    Pending(LocationLog values, Handover[] handovers) {
      this.values = values;
      this.handovers = handovers;
    }

    LocationLog values() {
      return values;
    }

    void handOver() {
      for (Handover handover : handovers) {
        handover.cell().replace(handover.expected(), handover.update());
      }
    }
  }

  record Handover(Overlay.Cell cell, Overlay.Value expected, Overlay.Value update) {}
}
