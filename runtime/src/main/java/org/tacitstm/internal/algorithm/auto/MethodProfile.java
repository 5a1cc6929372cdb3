package org.tacitstm.internal.algorithm.auto;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;

/**
 * What {@link Auto} has learnt about one atomic method. Threads update it without synchronization
 * and only after contention: a lost update costs a little time, and never safety.
 */
public final class MethodProfile {
  private static final int FULL_CREDIT = 64;
  private static final int COST_OF_A_LOSS = 4;
  private static final int LONGEST_HOLD_OFF = 1 << 10;
  private static final int FULL_EVIDENCE = 16;
  private static final long YOUTH_NANOS = 1_000_000_000;

  private final long firstCallNanos = System.nanoTime();

  /** While positive, attempts are buffered. Overlapping earns it; losses and solitude spend it. */
  private int bufferingCredit;

  /** Long attempts to ignore before buffering is tried again, after it failed. */
  private int holdOff;

  private int nextHoldOff = 1;

  /** Drifts up if more than a third of the contended runs write, and otherwise down. */
  @Contended("contended runs")
  private int writerEvidence;

  /** The {@link Pacer}'s last turn whose holder met contention in this method. */
  @Contended("contended runs")
  private int lastTurn;

  @ForceInline
  public boolean startsOptimistically() {
    return bufferingCredit <= 0;
  }

  boolean oftenWrites() {
    return writerEvidence >= FULL_EVIDENCE / 2;
  }

  boolean nearlyAlwaysWrites() {
    return writerEvidence >= FULL_EVIDENCE - 1;
  }

  /** Tells whether the JIT may well not have compiled the method yet. */
  boolean isYoung(long nowNanos) {
    return nowNanos - firstCallNanos < YOUTH_NANOS;
  }

  boolean ranInTurn(int turn) {
    return lastTurn == turn;
  }

  void noteRunInTurn(int turn) {
    if (lastTurn != turn) {
      lastTurn = turn;
    }
  }

  void noteContendedRun(boolean wrote) {
    int evidence = Math.max(0, Math.min(writerEvidence + (wrote ? 2 : -1), FULL_EVIDENCE));
    if (evidence != writerEvidence) {
      writerEvidence = evidence;
    }
  }

  void noteLongContendedRun() {
    if (holdOff > 0) {
      holdOff--;
    } else {
      bufferingCredit = FULL_CREDIT / 2;
    }
  }

  void noteBufferedCommit(boolean worthwhile) {
    if (!worthwhile) {
      bufferingCredit--;
    } else if (bufferingCredit < FULL_CREDIT) {
      bufferingCredit += 2;
    } else if (nextHoldOff != 1) {
      nextHoldOff = 1;
    }
  }

  void noteBufferedLoss() {
    bufferingCredit -= COST_OF_A_LOSS;
    if (bufferingCredit <= 0) {
      holdOff = nextHoldOff;
      nextHoldOff = Math.min(2 * nextHoldOff, LONGEST_HOLD_OFF);
    }
  }
}
