package org.tacitstm.internal.transaction;

import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Memory;

/** One sleep of a thread in {@code retry}, until a location no longer holds the value it read. */
final class Waiter {
  private static final long FIRST_POLL_NANOS = 1_000_000;
  private static final long LONGEST_POLL_NANOS = 250_000_000;
  private static final long NEVER = Long.MAX_VALUE;

  /** Never changed while the waiter is registered, so that other threads can read it. */
  final LocationLog watched;

  final AtomicMethod method;

  /** The relay that last woke it, and whether it woke there by its own delay. */
  @Nullable Relay wokenBy;

  boolean wasLate;
  long wakingsBefore;

  private final Engine engine;
  private final Thread thread = Thread.currentThread();
  private final long startNanos = System.nanoTime();

  /** Ordinary code may write a volatile field, and wakes nobody when it does. */
  private final boolean polls;

  private final AtomicReference<@Nullable Relay> relay = new AtomicReference<>();
  private volatile boolean woken;
  private volatile boolean gone;

  /** When to wake as the first in a relay's line, counted from the start. */
  private volatile long dueNanos = NEVER;

  Waiter(Engine engine, AtomicMethod method, LocationLog watched, boolean polls) {
    this.engine = engine;
    this.method = method;
    this.watched = watched;
    this.polls = polls;
  }

  /** Returns true on a change, and false on an interrupt or when the time is up. */
  boolean await(long nanos, AttemptControl control) {
    Waiters.Registration registration = engine.waiters.newRegistration(this);
    try {
      registration.open();
      // A writer takes the gate or a lock, or announces its commit, before it looks for waiters. So
      // either it sees this registration, or it is waited for here and its values are seen.
      Memory.fullFence();
      long poll = polls ? FIRST_POLL_NANOS : NEVER;
      while (control.matchesCommitted(watched)) {
        if (wokenBy != null) {
          wokenBy.noteFailure(wakingsBefore);
          wokenBy = null;
        }
        long elapsed = elapsedNanos();
        if (elapsed >= nanos || thread.isInterrupted()) {
          return false;
        }
        sleepUntil(elapsed + Math.min(nanos - elapsed, poll));
        poll = polls ? Math.min(2 * poll, LONGEST_POLL_NANOS) : poll;
      }
      return true;
    } finally {
      registration.close();
      gone = true;
      leaveRelay();
    }
  }

  void wake() {
    if (!woken) {
      woken = true;
      LockSupport.unpark(thread);
    }
  }

  void wakeAfter(long nanos) {
    dueNanos = elapsedNanos() + nanos;
    LockSupport.unpark(thread);
  }

  @Nullable Relay relay() {
    return relay.get();
  }

  /** Returns whether the relay, whose lock the caller holds, should put this waiter in line. */
  boolean join(Relay other) {
    // Pairs with the end of await: that sees the relay, or this sees that the waiter has gone.
    return relay.compareAndSet(null, other) && !gone;
  }

  private void sleepUntil(long limit) {
    while (!woken && !thread.isInterrupted()) {
      long left = Math.min(limit, dueNanos) - elapsedNanos();
      if (left <= 0) {
        break;
      } else if (left > NEVER / 2) {
        LockSupport.park(this);
      } else {
        LockSupport.parkNanos(this, left);
      }
    }
    leaveRelay();
    woken = false;
    // Pairs with the fence in Waiters.wake: a waker that skipped this waiter has its stores seen.
    Memory.fullFence();
  }

  private void leaveRelay() {
    Relay joined = relay.get();
    if (joined != null) {
      wasLate = joined.remove(this);
      wokenBy = joined;
      wakingsBefore = joined.wakings();
      dueNanos = NEVER;
      relay.set(null);
    }
  }

  private long elapsedNanos() {
    return System.nanoTime() - startNanos;
  }
}
