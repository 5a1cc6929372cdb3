package org.tacitstm.internal.transaction;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A crowd of sleepers in one method, to whom a write has given a reason to run again. Mostly they
 * all want the same thing, such as an item from a queue, and one write satisfies one of them. So a
 * commit wakes only the first, and each that succeeds wakes the next.
 *
 * <p>They may want different things, though, so none is forgotten: the first in line always wakes
 * by itself after a short delay. If such latecomers succeed where others have just failed, the
 * method's sleepers are all woken at once from then on.
 */
final class Relay {
  /** Up to so many sleepers on one location are simply woken. */
  static final int FEW = 4;

  private static final long LONGEST_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  /** The delays of a long line add up to no more. */
  private static final long LONGEST_ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(2500);

  /** A latecomer's success may have been a race with a new item. */
  private static final int LATE_SUCCESSES_TOLERATED = 2;

  final AtomicMethod method;

  // Not a monitor: virtual threads that queue up on one are handed it very slowly.
  private final ReentrantLock lock = new ReentrantLock();
  private final Set<Waiter> line = new LinkedHashSet<>();
  private final AtomicLong wakings = new AtomicLong();

  /** The count of wakings before a sleeper last ran again in vain. */
  private volatile long wakingsAtFailure = -1;

  Relay(AtomicMethod method) {
    this.method = method;
  }

  static boolean serves(AtomicMethod method) {
    return method.lateSuccesses.get() <= LATE_SUCCESSES_TOLERATED;
  }

  long wakings() {
    return wakings.get();
  }

  void add(Waiter waiter) {
    lock.lock();
    try {
      if (waiter.join(this)) {
        line.add(waiter);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Wakes the first in line. */
  void wakeOne() {
    lock.lock();
    try {
      wakings.incrementAndGet();
      do {
        Waiter first = first();
        if (first == null) {
          return;
        }
        line.remove(first);
        first.wake();
      } while (!serves(method));
      setDelay();
    } finally {
      lock.unlock();
    }
  }

  /** Returns whether the waiter was still in line. */
  boolean remove(Waiter waiter) {
    lock.lock();
    try {
      boolean wasFirst = first() == waiter;
      boolean wasInLine = line.remove(waiter);
      if (wasFirst) {
        setDelay();
      }
      return wasInLine;
    } finally {
      lock.unlock();
    }
  }

  void noteFailure(long wakingsBefore) {
    wakingsAtFailure = wakingsBefore;
  }

  /** Precedes the end of a woken sleeper's transaction. */
  void noteSuccess(boolean wasLate) {
    if (wasLate && wakingsAtFailure == wakings()) {
      method.lateSuccesses.incrementAndGet();
    } else if (!wasLate && serves(method)) {
      method.lateSuccesses.set(0);
    }
  }

  private void setDelay() {
    Waiter first = first();
    if (first != null) {
      first.wakeAfter(Math.min(LONGEST_DELAY_NANOS, LONGEST_ROUND_NANOS / line.size()));
    }
  }

  private @Nullable Waiter first() {
    return line.isEmpty() ? null : line.iterator().next();
  }
}
