package org.tacitstm.internal.sync;

import java.util.concurrent.locks.ReentrantLock;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;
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
  /** What a wait returns in place of a version, if its {@link Waiting} ended it. */
  public static final long GAVE_UP = -1;

  /** Set in a held version by a waiter, so that the holder's next check of it fails. */
  private static final long ASKED_TO_YIELD = 1L << 62;

  /** Set in a held version by a holder that cannot yield. */
  private static final long FIRM = 1L << 61;

  private static final int ROUNDS_PER_LONGER_PAUSE = 6;
  private static final int RACES_TOLERATED = 16;
  private static final int RELEASES_MISSED_TOLERATED = 8;

  @Stable private final Word version = new Word();

  /** Non-zero while a starving thread waits for the lock. Others then leave it alone. */
  @Stable private final Word starving = new Word();

  private final Waiting usualWaiting;
  private final ReentrantLock longWaiters = new ReentrantLock();
  private final ReentrantLock starvingInOrder = new ReentrantLock(true);

  private volatile @Nullable Runnable longWait;

  /** What a thread does while it waits. */
  public interface Waiting {
    /** Follows a sample of the held version. Returns whether to wait on. */
    boolean goesOn(long held, int round);
  }

  private static final class Idle implements Waiting {
    @Override
    public boolean goesOn(long held, int round) {
      return true;
    }
  }

  public SequenceLock() {
    this(new Idle());
  }

  /** Makes a lock whose waiters do that unless they say otherwise. It must always go on. */
  public SequenceLock(Waiting usualWaiting) {
    this.usualWaiting = usualWaiting;
  }

  public static boolean isHeld(long version) {
    return (version & 1) != 0;
  }

  /** Returns what all samples have in common that were taken while one holder had the lock. */
  @ForceInline
  public static long tenure(long held) {
    return held & ~(ASKED_TO_YIELD | FIRM);
  }

  @ForceInline
  public long version() {
    return version.getVolatile();
  }

  /** For checks in twins, which only read it. */
  public Word versionWord() {
    return version;
  }

  /** Tells whether the version is still {@code sampled}, and so vouches for earlier loads. */
  @ForceInline
  public boolean isUnchanged(long sampled) {
    // Pairs with the fence in take: a load that saw a holder's store precedes this sample.
    Memory.acquireFence();
    return version.getVolatile() == sampled;
  }

  /** Like {@link #isUnchanged}, but vouches for nothing, and the JIT may merge such samples. */
  @ForceInline
  public boolean seemsUnchanged(long sampled) {
    return version.getPlain() == sampled;
  }

  /** Returns the version as soon as the lock is free. */
  @ForceInline
  public long awaitFree() {
    return awaitFree(usualWaiting);
  }

  @ForceInline
  public long awaitFree(Waiting waiting) {
    long sampled = version.getVolatile();
    return isHeld(sampled) ? awaitFreeSlowPath(sampled, waiting) : sampled;
  }

  /** Takes the lock if it is free at {@code sampled}; its version is then {@code sampled + 1}. */
  @ForceInline
  public boolean tryAcquire(long sampled) {
    return starving.getVolatile() == 0 && take(sampled);
  }

  /**
   * Takes the lock, and returns the held version. Like a monitor it lets a running thread barge,
   * since handing the lock to a sleeping one at each release would slow all to the pace of waking.
   */
  public long acquire() {
    return acquire(usualWaiting);
  }

  public long acquire(Waiting waiting) {
    for (int races = 0; races < RACES_TOLERATED; races++) {
      long sampled = awaitFree(waiting);
      if (sampled == GAVE_UP) {
        return GAVE_UP;
      }
      if (tryAcquire(sampled)) {
        return sampled + 1;
      }
      Backoff.pause(races);
    }
    return awaitWithPriority(true, waiting);
  }

  /** Like {@link #acquire()}, but returns {@link #GAVE_UP} after that time. It joins no queue. */
  public long acquireWithin(long nanos) {
    long start = System.nanoTime();
    long awaited = 0;
    for (int round = 0; System.nanoTime() - start < nanos; round++) {
      long sampled = version.getVolatile();
      if (isHeld(sampled)) {
        round = tenure(sampled) == awaited ? round : 0; // A sleeper would miss a busy lock's gaps.
        awaited = tenure(sampled);
        boolean unused = awaitHolder(sampled, round, usualWaiting);
      } else if (tryAcquire(sampled)) {
        return sampled + 1;
      } else {
        Backoff.await(round);
      }
    }
    return GAVE_UP;
  }

  @ForceInline
  public void release(long held) {
    // Pairs with the volatile loads of the version: who sees it even sees the holder's stores.
    version.setRelease(tenure(held) + 1);
  }

  /** Leaves every version sampled so far, as an empty holder would, but makes nobody wait. */
  public void advance() {
    long sampled = version.getVolatile();
    if (!isHeld(sampled)) {
      version.compareAndSet(sampled, sampled + 2);
    }
  }

  /** Makes the holder's checks of the version fail, unless it is firm or has gone. */
  public void askToYield(long held) {
    if (held == tenure(held)) {
      version.compareAndSet(held, held | ASKED_TO_YIELD);
    }
  }

  /** For the holder: turns down a request to yield, which may be made again. */
  public void declineToYield(long held) {
    version.setRelease(held);
  }

  /** For the holder: refuses to yield from now on. Returns the version that it then holds. */
  public long standFirm(long held) {
    version.setRelease(tenure(held) | FIRM);
    return tenure(held) | FIRM;
  }

  /** For the holder: gives those who wait long something to run, which may outlast its tenure. */
  public void setLongWait(@Nullable Runnable longWait) {
    this.longWait = longWait;
  }

  @ForceInline
  private boolean take(long sampled) {
    if (!version.compareAndSet(sampled, sampled + 1)) {
      return false;
    }
    // Pairs with the fence in isUnchanged. On AArch64 a later plain store may pass the CAS.
    Memory.releaseFence();
    return true;
  }

  private boolean awaitHolder(long held, int round, Waiting waiting) {
    if (!waiting.goesOn(held, round)) {
      return false;
    }
    if (!isHeld(version.getVolatile())) {
      return true; // This waiter may have freed it, and a pause would give it away.
    }
    if (round >= 0 && round < Backoff.SPIN_ROUNDS) {
      // Some microseconds in all: most holders are done by then, and yielding can cost as much.
      Backoff.spin(round / ROUNDS_PER_LONGER_PAUSE);
    }
    // From the last round before a waiter queues up, so that each comes here at least once.
    Runnable instead = round >= Backoff.YIELD_ROUNDS - 1 ? longWait : null;
    if (instead != null) {
      instead.run();
    }
    Backoff.await(round);
    return true;
  }

  @DontInline
  private long awaitFreeSlowPath(long held, Waiting waiting) {
    long sampled = held;
    for (int round = 0; round < Backoff.YIELD_ROUNDS; round++) {
      if (!awaitHolder(sampled, round, waiting)) {
        return GAVE_UP;
      }
      sampled = version.getVolatile();
      if (!isHeld(sampled)) {
        return sampled;
      }
    }
    longWaiters.lock();
    try {
      sampled = version.getVolatile();
      for (int round = 0, missed = 0; isHeld(sampled); round++) {
        if (missed == RELEASES_MISSED_TOLERATED) {
          return awaitWithPriority(false, waiting);
        }
        if (!awaitHolder(sampled, round, waiting)) {
          return GAVE_UP;
        }
        long earlier = sampled;
        sampled = version.getVolatile();
        missed += tenure(sampled) == tenure(earlier) ? 0 : 1;
      }
      return sampled;
    } finally {
      longWaiters.unlock();
    }
  }

  /** Keeps {@link #tryAcquire} from succeeding until this thread has seen the lock free. */
  private long awaitWithPriority(boolean toTake, Waiting waiting) {
    starvingInOrder.lock();
    try {
      starving.setRelease(1);
      for (int round = 0; ; round++) {
        long sampled = version.getVolatile();
        if (!isHeld(sampled) && (!toTake || take(sampled))) {
          return toTake ? sampled + 1 : sampled;
        }
        if (isHeld(sampled) && !awaitHolder(sampled, round, waiting)) {
          return GAVE_UP;
        }
      }
    } finally {
      starving.setRelease(0);
      starvingInOrder.unlock();
    }
  }
}
