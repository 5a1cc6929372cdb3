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

  /** A run with locks has to let one other through for each such time that its locks take. */
  private static final long LOCK_NANOS_PER_COMPANION = SLOW_NANOS / 16;

  /** How much longer locks take in code that is still interpreted. */
  private static final int COLD_LOCK_FACTOR = 256;

  private static final long NOBODY = 0;

  /** The tenure of the last holder of the gate that kept others waiting, and since when. */
  private final Word blamedTenure = new Word();

  private final Word blamedSinceNanos = new Word();

  /** A lost update only makes the time shorter. */
  private final Word coldUntilNanos = new Word();

  /** How many seated attempts have taken very many locks. */
  final Word bulkyLockers = new Word();

  Slowness() {
    coldUntilNanos.setRelease(System.nanoTime());
  }

  boolean isCold(long nowNanos) {
    return nowNanos - coldUntilNanos.getVolatile() < 0;
  }

  boolean isLong(long nanos, long nowNanos) {
    return nanos > SLOW_NANOS && (nanos > CERTAINLY_SLOW_NANOS || !isCold(nowNanos));
  }

  /** Tells whether an attempt's locks have let enough others commit beside it. */
  static boolean areRepaid(long lockNanos, long company) {
    return company > lockNanos / LOCK_NANOS_PER_COMPANION;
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
   * @param lockNanos about what its locks take in compiled code
   * @param company how many others committed beside it
   */
  void judgeLocker(
      MethodProfile method, long beganNanos, long lockNanos, long company, boolean hindered) {
    long now = System.nanoTime();
    long nanos = now - beganNanos;
    boolean helped = !hindered && areRepaid(lockNanos, company);
    if (!helped && lockNanos > SLOW_NANOS / 4) {
      method.stopLocking();
    } else if (helped && isLong(nanos - lockNanos * COLD_LOCK_FACTOR, now)) {
      method.lockFor(nanos / NANOS_PER_LOCKING_RUN);
    } else {
      method.noteNeedlessLocking(nanos > SLOW_NANOS || hindered);
    }
  }
}
