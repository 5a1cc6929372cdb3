package org.tacitstm.internal.algorithm.hybrid;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;
import org.tacitstm.internal.sync.Backoff;

/** A thread's attempts under a {@link Hybrid}: picks each one's path, and minds the gate for it. */
public final class HybridSpeculation extends Speculation {
  /** Enough to part two hardware transactions that keep aborting each other. */
  private static final int LONGEST_HARDWARE_PAUSE = 5;

  private final Hybrid shared;
  private final HardwareTransaction hardware;
  private final HardwarePath uninstrumented;
  private final HardwarePath fast;
  private final Path slow;

  private Path path;
  private boolean countedAsSlow;
  private long gateVersion;
  private int commitSlot;

  HybridSpeculation(Hybrid shared) {
    this.shared = shared;
    hardware = new HardwareTransaction(shared.htm);
    uninstrumented = new UninstrumentedPath(hardware, shared.slowAttempts);
    fast = shared.newFastPath(hardware);
    slow = shared.newSlowPath();
    path = fast;
  }

  @Override
  public void begin(long gateVersion, int losses) {
    this.gateVersion = gateVersion;
    path = choosePath(losses);
    if (path == slow && shared.threePath) {
      shared.htm.getAndAddWord(shared.slowAttempts, 0, 1);
      countedAsSlow = true;
    }
    path.begin();
  }

  @Override
  public long loggedReads() {
    return path.loggedReads();
  }

  @Override
  protected long load(Object base, long offset, int kind) {
    long bits = path.load(base, offset, kind);
    requireGateUnchanged();
    return bits;
  }

  @Override
  protected @Nullable Object loadReference(Object base, long offset) {
    Object value = path.loadReference(base, offset);
    requireGateUnchanged();
    return value;
  }

  @Override
  protected void claim(Object base, long offset, int kind) {
    path.claim(base, offset);
  }

  @Override
  public void commit() {
    if (writes.isEmpty()) {
      path.commit(writes);
      return;
    }
    commitSlot = shared.commits.enter(commitSlot);
    try {
      requireGateUnchanged();
      path.commit(writes);
    } finally {
      shared.commits.leave(commitSlot);
    }
  }

  @Override
  protected void release(boolean committed) {
    path.release();
    if (countedAsSlow) {
      countedAsSlow = false;
      shared.htm.getAndAddWord(shared.slowAttempts, 0, -1);
    }
  }

  @Override
  public boolean isOnFastPath() {
    return path != slow;
  }

  @Override
  public boolean isUninstrumented() {
    return path == uninstrumented;
  }

  @Override
  public void pauseAfterLoss(int losses) {
    if (losses < shared.hardwareAttempts) {
      Backoff.pause(Math.min(losses, LONGEST_HARDWARE_PAUSE));
      fast.awaitTurn();
    } else {
      Backoff.pause(losses - shared.hardwareAttempts);
    }
  }

  /** Returns the totals over all of this thread's attempts. */
  public Costs costs() {
    return new Costs(hardware.wordAccesses(), hardware.directAccesses(), slow.validationSteps());
  }

  private Path choosePath(int losses) {
    if (losses >= shared.hardwareAttempts) {
      return slow;
    }
    // Only a hint, which saves an attempt that is sure to abort; the path itself checks again.
    boolean mayOmitMetadata =
        losses < shared.uninstrumentedAttempts && shared.htm.loadWord(shared.slowAttempts, 0) == 0;
    return mayOmitMetadata ? uninstrumented : fast;
  }

  private void requireGateUnchanged() {
    if (!shared.gate().isUnchanged(gateVersion)) {
      throw AbortCause.PREEMPTED.abort();
    }
  }
}
