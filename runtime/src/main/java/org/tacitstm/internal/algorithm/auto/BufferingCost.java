package org.tacitstm.internal.algorithm.auto;

/**
 * Weighs what logging costs an attempt against what overlapping with others gains. The costs are
 * rough, but unlike a trial of both modes they do not depend on which twins have been compiled.
 */
final class BufferingCost {
  private static final long NANOS_PER_READ = 4;
  private static final long NANOS_PER_WRITE = 20;

  /** Shorter attempts gain less than the lock's trips between caches cost. */
  private static final long SHORTEST_NANOS = 2_000;

  /** About how much slower a twin is until the JIT has compiled it. */
  private static final int COLD_SLOWDOWN = 30;

  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final int FEW_CORES = 4;

  /** How many attempts are assumed to overlap. */
  private static final int OVERLAP = Math.min(CORES, FEW_CORES);

  private BufferingCost() {}

  /** Readers overlap in place as well, and if most attempts only read they fill a few cores. */
  static boolean addsOverlap(boolean writer) {
    return writer || CORES > FEW_CORES;
  }

  /** Judges an attempt that ran in place, and so counted only its writes. */
  static boolean mayPay(long nanos, int writes, boolean maybeCold) {
    long work = maybeCold ? nanos / COLD_SLOWDOWN : nanos;
    return pays(work, writes * (NANOS_PER_READ + NANOS_PER_WRITE));
  }

  static boolean hasPaid(long nanos, long readSteps, int writes) {
    long logging = readSteps * NANOS_PER_READ + writes * NANOS_PER_WRITE;
    return pays(nanos - logging, logging);
  }

  private static boolean pays(long work, long logging) {
    return work > SHORTEST_NANOS && work + logging < work * OVERLAP;
  }
}
