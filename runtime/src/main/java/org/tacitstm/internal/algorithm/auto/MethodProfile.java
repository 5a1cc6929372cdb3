package org.tacitstm.internal.algorithm.auto;

import jdk.internal.vm.annotation.ForceInline;

/**
 * What {@link Auto} has learnt about one atomic method. Threads update it without synchronization
 * and only after contention: a lost update costs a little time, and never safety.
 */
public final class MethodProfile {
  private static final int FULL_CREDIT = 64;
  private static final int COST_OF_A_LOSS = 4;
  private static final int LONGEST_HOLD_OFF = 1 << 10;
  private static final int WRITER_EVIDENCE = 8;

  /** While positive, attempts are buffered. Overlapping earns it; losses and solitude spend it. */
  private int bufferingCredit;

  /** Long attempts to ignore before buffering is tried again, after it failed. */
  private int holdOff;

  private int nextHoldOff = 1;

  /** Rises when a contended run writes, and falls when it only reads. */
  private int writerEvidence;

  @ForceInline
  public boolean startsOptimistically() {
    return bufferingCredit <= 0;
  }

  boolean nearlyAlwaysWrites() {
    return writerEvidence >= WRITER_EVIDENCE;
  }

  void noteContendedRun(boolean wrote) {
    int evidence = wrote ? Math.min(writerEvidence + 1, 2 * WRITER_EVIDENCE) : writerEvidence / 2;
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
