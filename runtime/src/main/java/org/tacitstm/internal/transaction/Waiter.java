package org.tacitstm.internal.transaction;

import java.util.concurrent.locks.LockSupport;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Memory;

/** One sleep of a thread in {@code retry}, until a location no longer holds the value it read. */
final class Waiter {
  private static final long FIRST_POLL_NANOS = 1_000_000;
  private static final long LONGEST_POLL_NANOS = 250_000_000;

  /** Never changed while the waiter is registered, so that other threads can read it. */
  final LocationLog watched;

  private final Engine engine;
  private final Thread thread = Thread.currentThread();

  /** Ordinary code may write a volatile field, and wakes nobody when it does. */
  private final boolean polls;

  private volatile boolean woken;

  Waiter(Engine engine, LocationLog watched, boolean polls) {
    this.engine = engine;
    this.watched = watched;
    this.polls = polls;
  }

  /** Returns true on a change, and false on an interrupt or when the time is up. */
  boolean await(long nanos, AttemptControl control) {
    long start = System.nanoTime();
    Waiters.Registration registration = engine.waiters.newRegistration(this);
    try {
      registration.open();
      // A writer takes the gate or a lock, or announces its commit, before it looks for waiters. So
      // either it
      // sees this registration, or it is waited for here and its values are seen below.
      Memory.fullFence();

      long poll = polls ? FIRST_POLL_NANOS : Long.MAX_VALUE;
      while (control.matchesCommitted(watched)) {
        long left = nanos - (System.nanoTime() - start);
        if (left <= 0 || thread.isInterrupted()) {
          return false;
        }
        sleep(Math.min(left, poll));
        poll = polls ? Math.min(2 * poll, LONGEST_POLL_NANOS) : poll;
      }
      return true;
    } finally {
      registration.close();
    }
  }

  void wake() {
    if (!woken) {
      woken = true;
      LockSupport.unpark(thread);
    }
  }

  private void sleep(long nanos) {
    if (!woken) {
      if (nanos > Long.MAX_VALUE / 2) {
        LockSupport.park(this);
      } else {
        LockSupport.parkNanos(this, nanos);
      }
    }
    woken = false;
    // Pairs with the fence in Waiters.wake: a waker that skipped this waiter has its stores seen.
    Memory.fullFence();
  }
}
