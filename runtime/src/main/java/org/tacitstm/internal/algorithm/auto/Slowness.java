package org.tacitstm.internal.algorithm.auto;

import java.util.concurrent.TimeUnit;
import org.tacitstm.internal.algorithm.MethodProfile;
import org.tacitstm.internal.memory.Word;

/**
 * Tells slow methods from unlucky ones. Any attempt looks slow if its thread loses its core, or
 * before the JIT has compiled its twins. Giving such a method locks would double the JIT's work.
 */
final class Slowness {
  /**
   * A transaction that takes longer, twice in a row, is slow. Waking a thread takes a fifth of it.
   */
  static final long SLOW_NANOS = TimeUnit.MICROSECONDS.toNanos(500);

  /** One that takes longer is slow in any case: a thread seldom waits so long for a core. */
  private static final long CERTAINLY_SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(12);

  /** About how long the JIT needs for the code that comes with each call that is linked. */
  private static final long COLD_NANOS_PER_LINK = TimeUnit.MILLISECONDS.toNanos(4);

  private static final long LONGEST_COLD_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** A wait of a microsecond buys one run with locks, which costs about a tenth as much. */
  private static final long NANOS_PER_LOCKING_RUN = 1000;

  /** About what a lock costs among thousands, each of which misses the cache. */
  private static final long NANOS_PER_LOCK = 150;

  private static final long NOBODY = 0;

  /** The tenure of the last holder of the gate that kept others waiting, and since when. */
  private final Word blamedTenure = new Word();

  private final Word blamedSinceNanos = new Word();

  /** A lost update only makes the time shorter. */
  private final Word coldUntilNanos = new Word();

  Slowness() {
    coldUntilNanos.setRelease(System.nanoTime());
  }

  boolean isCold(long nowNanos) {
    return nowNanos - coldUntilNanos.getVolatile() < 0;
  }

  boolean isLong(long nanos, long nowNanos) {
    return nanos > SLOW_NANOS && (nanos > CERTAINLY_SLOW_NANOS || !isCold(nowNanos));
  }

  void noteLinking() {
    long now = System.nanoTime();
    long left = Math.max(0, coldUntilNanos.getVolatile() - now) + COLD_NANOS_PER_LINK;
    coldUntilNanos.setRelease(now + Math.min(left, LONGEST_COLD_NANOS));
    blamedTenure.setRelease(NOBODY);
  }

  void blame(long tenure, long sinceNanos) {
    if (blamedTenure.getVolatile() != tenure) {
      blamedSinceNanos.setRelease(sinceNanos);
      blamedTenure.setRelease(tenure);
    }
  }

  /** Learns from an attempt that has released the gate. */
  void judgeHolder(MethodProfile method, long tenure) {
    boolean blamed = blamedTenure.getVolatile() == tenure;
    long waited = blamed ? System.nanoTime() - blamedSinceNanos.getVolatile() : 0;
    if (blamed && (method.isSuspect() || waited > CERTAINLY_SLOW_NANOS)) {
      method.lockFor(waited / NANOS_PER_LOCKING_RUN);
    } else {
      method.setSuspect(blamed);
    }
  }

  /**
   * Learns from an attempt that insisted on locks.
   *
   * @param helped whether others committed beside it, and it did not spend its time in waiting
   */
  void judgeLocker(
      MethodProfile method, long beganNanos, int locks, boolean helped, boolean hindered) {
    long now = System.nanoTime();
    long nanos = now - beganNanos;
    if (nanos > SLOW_NANOS && nanos - locks * NANOS_PER_LOCK < SLOW_NANOS) {
      method.stopLocking(); // It is the locks that make it slow.
    } else if (helped && isLong(nanos, now)) {
      method.lockFor(nanos / NANOS_PER_LOCKING_RUN);
    } else {
      method.noteNeedlessLocking(nanos > SLOW_NANOS || hindered);
    }
  }
}
