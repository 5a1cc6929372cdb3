package org.tacitstm.internal.sync;

import java.util.concurrent.locks.ReentrantLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Pointer;
import org.tacitstm.internal.memory.Word;

/**
 * A version that is odd while a transaction writes in place. Whatever was loaded between two equal
 * even samples is free of such writes.
 *
 * <p>Releasing is a single store that wakes nobody, so waiters poll. Those that have waited long
 * queue up, and only the first of them polls.
 */
public final class SequenceLock {
  /** What a wait returns in place of a version, to a caller that may join the tenant instead. */
  public static final long SUBLET = -1;

  private static final int ROUNDS_PER_LONGER_PAUSE = 6;
  private static final int RACES_TOLERATED = 16;
  private static final int RELEASES_MISSED_TOLERATED = 8;

  @Stable private final Word version = new Word();

  /** Non-zero while a starving thread waits for the lock. Others then leave it alone. */
  @Stable private final Word starving = new Word();

  private final Pointer<Tenant> tenant = new Pointer<>();

  private final ReentrantLock longWaiters = new ReentrantLock();
  private final ReentrantLock starvingInOrder = new ReentrantLock(true);

  /** A holder that is no thread, and keeps the lock until somebody else wants it. */
  public interface Tenant {
    /** Gives notice, and calls {@link #reclaim} if it can leave now. Anyone may repeat this. */
    void evict();

    /** Tells whether it has had no notice yet. */
    boolean isOpen();
  }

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
    return awaitFree(false);
  }

  /** With {@code mayJoin}, returns {@link #SUBLET} rather than evict an open tenant. */
  @ForceInline
  public long awaitFree(boolean mayJoin) {
    long sampled = version.getVolatile();
    return isHeld(sampled) ? awaitFreeSlowPath(mayJoin) : sampled;
  }

  /** Takes the lock if it is free at {@code sampled}; its version is then {@code sampled + 1}. */
  @ForceInline
  public boolean tryAcquire(long sampled) {
    return starving.getVolatile() == 0 && version.compareAndSet(sampled, sampled + 1);
  }

  /**
   * Takes the lock, and returns the held version. Like a monitor it lets a running thread barge,
   * since handing the lock to a sleeping one at each release would slow all to the pace of waking.
   */
  public long acquire() {
    return acquire(false);
  }

  /** With {@code mayJoin}, returns {@link #SUBLET} rather than evict an open tenant. */
  public long acquire(boolean mayJoin) {
    for (int races = 0; races < RACES_TOLERATED; races++) {
      long sampled = awaitFree(mayJoin);
      if (sampled == SUBLET) {
        return SUBLET;
      }
      if (tryAcquire(sampled)) {
        return sampled + 1;
      }
      Backoff.pause(races);
    }
    return awaitWithPriority(true, mayJoin);
  }

  @ForceInline
  public void release(long held) {
    // Pairs with the volatile loads of the version: who sees it even sees the holder's stores.
    version.setRelease(held + 1);
  }

  /** Leaves every version sampled so far, as an empty holder would, but makes nobody wait. */
  public void advance() {
    long sampled = version.getVolatile();
    if (!isHeld(sampled)) {
      version.compareAndSet(sampled, sampled + 2);
    }
  }

  public @Nullable Tenant tenant() {
    return tenant.getVolatile();
  }

  /** Passes the lock, which the caller holds, to a tenant. */
  public void sublet(Tenant next) {
    // The last one may be there still, if its eviction was cut short.
    while (!tenant.compareAndSet(tenant.getVolatile(), next)) {
      Thread.onSpinWait();
    }
  }

  /** Frees the lock of a tenant that held it at that version, unless that has been done. */
  public void reclaim(Tenant leaving, long held) {
    // In this order, so that a stack overflow in between leaves no lock that nobody can free.
    version.compareAndSet(held, held + 1);
    tenant.compareAndSet(leaving, null);
  }

  /** One round of waiting for the holder. Returns false if the caller should join it instead. */
  private boolean awaitHolder(int round, boolean mayJoin) {
    Tenant current = tenant.getVolatile();
    if (current != null) {
      if (mayJoin && current.isOpen()) {
        return false;
      }
      current.evict();
    }
    if (round >= 0 && round < Backoff.SPIN_ROUNDS) {
      // Some microseconds in all: most holders are done by then, and yielding can cost as much.
      Backoff.spin(round / ROUNDS_PER_LONGER_PAUSE);
    }
    Backoff.await(round);
    return true;
  }

  @DontInline
  private long awaitFreeSlowPath(boolean mayJoin) {
    for (int round = 0; round < Backoff.YIELD_ROUNDS; round++) {
      if (!awaitHolder(round, mayJoin)) {
        return SUBLET;
      }
      long sampled = version.getVolatile();
      if (!isHeld(sampled)) {
        return sampled;
      }
    }
    longWaiters.lock();
    try {
      long sampled = version.getVolatile();
      for (int round = 0, missed = 0; isHeld(sampled); round++) {
        if (missed == RELEASES_MISSED_TOLERATED) {
          return awaitWithPriority(false, mayJoin);
        }
        if (!awaitHolder(round, mayJoin)) {
          return SUBLET;
        }
        long earlier = sampled;
        sampled = version.getVolatile();
        missed += sampled == earlier ? 0 : 1;
      }
      return sampled;
    } finally {
      longWaiters.unlock();
    }
  }

  /** Keeps {@link #tryAcquire} from succeeding until this thread has seen the lock free. */
  private long awaitWithPriority(boolean take, boolean mayJoin) {
    starvingInOrder.lock();
    try {
      starving.setRelease(1);
      for (int round = 0; ; round++) {
        long sampled = version.getVolatile();
        if (!isHeld(sampled) && (!take || version.compareAndSet(sampled, sampled + 1))) {
          return take ? sampled + 1 : sampled;
        }
        if (!awaitHolder(round, mayJoin)) {
          return SUBLET;
        }
      }
    } finally {
      starving.setRelease(0);
      starvingInOrder.unlock();
    }
  }
}
