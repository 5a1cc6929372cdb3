package org.tacitstm.internal.algorithm.auto;

import jdk.internal.vm.annotation.Contended;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.sync.Presence;

/**
 * Decides whether a {@link Partition} is worth having. It wants one once several threads have been
 * seen to write the same places again and again, and never each other's. Threads update it without
 * synchronization: a lost update costs a little time, and never safety.
 */
final class PartitionPolicy {
  /** Lets the tests run every scenario in a mode that few of them would reach. */
  private static final String FORCING_PROPERTY = "tacit.internal.alwaysPartition";

  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final int SAMPLES_KEPT = 512;
  private static final int FULL_EVIDENCE = 12;
  private static final int FAILURES_TOLERATED = 2;

  private static final int FEWEST_SLOTS = 1 << 14;
  private static final int MOST_SLOTS = Integer.highestOneBit(Math.min(CORES, 16)) << 18;

  private static final int SLOTS_PER_CLAIM_WHEN_WASTED = 64;

  // A partition has paid if it was in use, and far outlasted the cost of opening it and of its
  // claims.
  private static final int FEWEST_ATTEMPTS = 64;
  private static final long SHORTEST_LIFE_NANOS = 2_000_000;
  private static final long LIFE_NANOS_PER_CLAIM = 2_000;

  private static final long SHORTEST_HOLD_OFF_NANOS = 20_000_000;
  private static final long LONGEST_HOLD_OFF_NANOS = 20_000_000_000L;

  /** How many attempts a partition holds at once. */
  final int seats;

  private final boolean forced;
  private final int fewestSlots;
  private volatile boolean wanted;
  private int slots;
  private int failures;
  private long gaveUpNanos;
  private long holdOffNanos;

  /** Keys of written locations, each above the number of the thread that wrote there. */
  private final long[] samples = new long[SAMPLES_KEPT];

  @Contended("evidence")
  private int evidence;

  @Contended("evidence")
  private int lastWitness;

  PartitionPolicy() {
    this(Boolean.getBoolean(FORCING_PROPERTY), FEWEST_SLOTS, Presence.usualCount());
  }

  PartitionPolicy(boolean forced, int fewestSlots, int seats) {
    this.forced = forced;
    this.fewestSlots = fewestSlots;
    this.seats = seats;
    slots = fewestSlots;
  }

  boolean isForced() {
    return forced;
  }

  boolean wantsPartition() {
    return wanted || forced;
  }

  int slots() {
    return slots;
  }

  /** Learns from what a contended transaction wrote. */
  void sample(LocationLog written, int thread, long nowNanos) {
    if (written.size() == 0 || (holdOffNanos > 0 && nowNanos - gaveUpNanos < holdOffNanos)) {
      return;
    }
    // A structure's size and the like are mostly written last.
    int last = written.size() - 1;
    int key = (int) Claims.keyOf(written.base(last), written.offset(last));
    int index = key & (SAMPLES_KEPT - 1);
    long earlier = samples[index];
    long sample = (long) key << Integer.SIZE | Integer.toUnsignedLong(thread);
    if (earlier != sample) {
      samples[index] = sample;
      if ((int) (earlier >> Integer.SIZE) == key && evidence != 0) {
        evidence = 0;
      }
    } else if (lastWitness != thread) {
      lastWitness = thread;
      if (++evidence >= FULL_EVIDENCE) {
        want();
      }
    }
  }

  void want() {
    evidence = 0;
    failures = 0;
    wanted = true;
  }

  void noteEnd(Partition.End end, long lifeNanos, long attempts, long claims, long nowNanos) {
    if (claims < slots / SLOTS_PER_CLAIM_WHEN_WASTED) {
      slots = Math.max(slots / 2, fewestSlots);
    }
    if (end == Partition.End.DESERTED) {
      wanted = false;
    } else if (end == Partition.End.FULL && slots < MOST_SLOTS) {
      slots = Math.min(2 * slots, MOST_SLOTS);
    } else if (attempts >= FEWEST_ATTEMPTS
        && lifeNanos > SHORTEST_LIFE_NANOS + claims * LIFE_NANOS_PER_CLAIM) {
      failures = 0;
    } else if (++failures > FAILURES_TOLERATED) {
      giveUp(nowNanos);
    }
  }

  void giveUp(long nowNanos) {
    boolean failedAgain = holdOffNanos > 0 && nowNanos - gaveUpNanos < 2 * LONGEST_HOLD_OFF_NANOS;
    holdOffNanos =
        failedAgain ? Math.min(4 * holdOffNanos, LONGEST_HOLD_OFF_NANOS) : SHORTEST_HOLD_OFF_NANOS;
    gaveUpNanos = nowNanos;
    slots = fewestSlots;
    wanted = false;
  }
}
