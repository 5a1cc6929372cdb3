package org.tacitstm.internal.algorithm.lockbased.lp;

import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Words;
import org.tacitstm.internal.sync.Backoff;

/**
 * A thread's right to act as one of LP's processes. It lasts until another thread revokes it
 * between two commits, so using it takes no atomic update: holder and revoker each store their
 * intent, fence, and look for the other's.
 */
final class Lease {
  /** Words on either side that keep other threads' leases off this cache line. */
  private static final int PADDING = 7;

  /** Written by the holder; odd during a commit. */
  private static final int COMMITS = PADDING;

  /** Written by the holder; set while an attempt must keep the lease, even if it is revoked. */
  private static final int PINNED = PADDING + 1;

  /** Set by others, and never cleared. */
  private static final int REVOKED = PADDING + 2;

  final int process;
  private final Words words = new Words(REVOKED + 1 + PADDING);

  // The holder's copies of what only it writes.
  private long commits;
  private boolean pinned;

  Lease(int process, boolean pinned) {
    this.process = process;
    this.pinned = pinned;
    words.setRelease(PINNED, pinned ? 1 : 0);
  }

  boolean isRevoked() {
    return words.getVolatile(REVOKED) != 0;
  }

  /** Announces a commit, and tells whether it may use the process. Leave it either way. */
  boolean enterCommit() {
    words.setRelease(COMMITS, ++commits);
    // Pairs with the fence in revoke, and with the CAS that takes the gate before awaitCommit.
    Memory.fullFence();
    return pinned || !isRevoked();
  }

  void leaveCommit() {
    // Pairs with the loads in isInUse and awaitCommit, which then see the bits cleared.
    words.setRelease(COMMITS, ++commits);
  }

  void unpin() {
    if (pinned) {
      pinned = false;
      words.setRelease(PINNED, 0);
    }
  }

  /** Tells whether the holder is sure never to act as the process again. */
  boolean revoke() {
    if (isInUse()) {
      return false;
    }
    words.setRelease(REVOKED, 1);
    Memory.fullFence();
    return !isInUse();
  }

  void awaitCommit() {
    long seen = words.getVolatile(COMMITS);
    for (int round = 0; (seen & 1) != 0 && words.getVolatile(COMMITS) == seen; round++) {
      Backoff.await(round);
    }
  }

  private boolean isInUse() {
    return words.getVolatile(PINNED) != 0 || (words.getVolatile(COMMITS) & 1) != 0;
  }
}
