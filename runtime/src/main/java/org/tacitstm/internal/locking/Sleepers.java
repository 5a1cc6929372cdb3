package org.tacitstm.internal.locking;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.sync.Backoff;

/**
 * The threads that sleep until one seat's attempt ends. Hundreds that polled would leave the holder
 * no core. Waking them only saves time: it may miss one, so each sleep also has a limit.
 */
final class Sleepers {
  private static final long FIRST_SLEEP_NANOS = TimeUnit.MICROSECONDS.toNanos(100);
  private static final int MOST_DOUBLINGS = 7;

  private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
  private volatile boolean any;

  /** The seat's own thread, while that sleeps for another seat. */
  private volatile @Nullable Thread owner;

  static {
    // Links the queue's code, which loads classes, while there is stack for that.
    Queue<Thread> warm = new ConcurrentLinkedQueue<>();
    for (int i = 0; i < 3; i++) {
      warm.add(Thread.currentThread());
    }
    warm.remove(Thread.currentThread());
    while (warm.poll() != null) {}
  }

  /** Sleeps until the attempt in the other seat ends, or for a time that grows with the count. */
  void sleepFor(Sleepers other, int earlierSleeps) {
    Thread thread = Thread.currentThread();
    owner = thread;
    other.threads.add(thread);
    other.any = true;
    try {
      Backoff.sleep(FIRST_SLEEP_NANOS << Math.min(earlierSleeps, MOST_DOUBLINGS));
    } finally {
      owner = null;
      other.threads.remove(thread);
    }
  }

  void wakeOwner() {
    LockSupport.unpark(owner);
  }

  @ForceInline
  void wakeAll() {
    if (any) {
      wakeAllSlowPath();
    }
  }

  private void wakeAllSlowPath() {
    any = false;
    try {
      for (Thread thread = threads.poll(); thread != null; thread = threads.poll()) {
        LockSupport.unpark(thread);
      }
    } catch (StackOverflowError | OutOfMemoryError whileSchedulingAVirtualThread) {
      // The caller has committed, and may still have to give up the privilege.
      any = true;
    }
  }
}
