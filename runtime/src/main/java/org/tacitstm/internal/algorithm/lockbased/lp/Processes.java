package org.tacitstm.internal.algorithm.lockbased.lp;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.References;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Backoff;

/**
 * Leases the paper's fixed set of processes to any number of threads, oldest lease first. Loads and
 * stores cannot do that in bounded space, so this uses CAS, and is called only before an attempt.
 */
final class Processes {
  private final References<Lease> leases;
  private final Word turn = new Word();

  Processes(int count) {
    leases = new References<>(count);
  }

  /** Returns a new lease, or null if every process is in use. */
  @Nullable Lease tryLease(boolean pinned) {
    long first = turn.getAndAdd(1);
    for (int tried = 0; tried < leases.length(); tried++) {
      Lease lease = tryLease(Math.floorMod(first + tried, leases.length()), pinned);
      if (lease != null) {
        return lease;
      }
    }
    return null;
  }

  /** Waits for a lease that nobody can take away until it is unpinned. */
  Lease leasePinned() {
    Lease lease = tryLease(true);
    for (int round = 0; lease == null; round++) {
      Backoff.await(round);
      for (int process = 0; lease == null && process < leases.length(); process++) {
        lease = tryLease(process, true);
      }
    }
    return lease;
  }

  void awaitCommits() {
    for (int process = 0; process < leases.length(); process++) {
      Lease lease = leases.getVolatile(process);
      if (lease != null) {
        lease.awaitCommit();
      }
    }
  }

  private @Nullable Lease tryLease(int process, boolean pinned) {
    Lease previous = leases.getVolatile(process);
    if (previous != null && !previous.revoke()) {
      return null;
    }
    Lease lease = new Lease(process, pinned);
    return leases.compareAndSet(process, previous, lease) ? lease : null;
  }
}
