package org.tacitstm.internal.algorithm;

import java.util.concurrent.locks.ReentrantLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Word;

/**
 * A version that is odd while a transaction writes in place. Whatever was loaded between two equal
 * even samples is free of such writes.
 *
 * <p>Releasing is a single store that wakes nobody, so waiters poll. Those that have waited long
 * queue up, and only the first of them polls.
 */
public final class SequenceLock {
  @Stable private final Word version = new Word();

  /** How many starving transactions want the lock. Others leave it to them. */
  @Stable private final Word starving = new Word();

  private final ReentrantLock longWaiters = new ReentrantLock();
  private final ReentrantLock starvingInOrder = new ReentrantLock(true);

  public static boolean isHeld(long version) {
    return (version & 1) != 0;
  }

  @ForceInline
  public long version() {
    return version.getVolatile();
  }

  /** Tells whether the version is still {@code sampled}, and so vouches for earlier loads. */
  @ForceInline
  public boolean isUnchanged(long sampled) {
    // Pairs with the CAS in tryAcquire: a load that saw a holder's store precedes this sample.
    Memory.acquireFence();
    return version.getVolatile() == sampled;
  }

  /** Returns the version as soon as the lock is free. */
  @ForceInline
  public long awaitFree() {
    long sampled = version.getVolatile();
    return isHeld(sampled) ? awaitFreeSlowPath() : sampled;
  }

  /** Takes the lock if it is free at {@code sampled}; its version is then {@code sampled + 1}. */
  @ForceInline
  public boolean tryAcquire(long sampled) {
    return starving.getVolatile() == 0 && version.compareAndSet(sampled, sampled + 1);
  }

  /** Takes the lock ahead of all that use {@link #tryAcquire}, and returns the held version. */
  public long acquireWithPriority() {
    starving.getAndAdd(1);
    try {
      for (int round = 0; round < Backoff.SPIN_ROUNDS; round++) {
        long sampled = version.getVolatile();
        if (!isHeld(sampled)
            && !starvingInOrder.isLocked()
            && version.compareAndSet(sampled, sampled + 1)) {
          return sampled + 1;
        }
        Backoff.await(round);
      }
      return acquireInOrder();
    } finally {
      starving.getAndAdd(-1);
    }
  }

  @ForceInline
  public void release(long held) {
    // Pairs with the volatile loads of the version: who sees it even sees the holder's stores.
    version.setRelease(held + 1);
  }

  private long acquireInOrder() {
    starvingInOrder.lock();
    try {
      for (int round = Backoff.SPIN_ROUNDS; ; round++) {
        long sampled = version.getVolatile();
        if (!isHeld(sampled) && version.compareAndSet(sampled, sampled + 1)) {
          return sampled + 1;
        }
        Backoff.await(round);
      }
    } finally {
      starvingInOrder.unlock();
    }
  }

  @DontInline
  private long awaitFreeSlowPath() {
    for (int round = 0; round < Backoff.YIELD_ROUNDS; round++) {
      Backoff.await(round);
      long sampled = version.getVolatile();
      if (!isHeld(sampled)) {
        return sampled;
      }
    }
    longWaiters.lock();
    try {
      for (int round = 0; ; round++) {
        long sampled = version.getVolatile();
        if (!isHeld(sampled)) {
          return sampled;
        }
        Backoff.await(round);
      }
    } finally {
      longWaiters.unlock();
    }
  }
}
