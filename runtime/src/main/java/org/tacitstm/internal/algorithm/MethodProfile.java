package org.tacitstm.internal.algorithm;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;

/**
 * What has been learnt about one atomic method. Threads update it without synchronization, and only
 * where it changes: a lost update costs a little time, and never safety.
 */
public final class MethodProfile {
  private static final int FULL_EVIDENCE = 16;
  private static final int SUSPECT = -1;
  private static final int HAS_WRITTEN = -1;

  /**
   * How many more runs should take locks, because the method was slow or blocked, or else {@link
   * #SUSPECT}.
   */
  private int lockingRuns;

  /** How many speculative runs have committed, up to a limit, or else {@link #HAS_WRITTEN}. */
  private int readOnlyRuns;

  /** Drifts up if more than a third of the contended runs write, and otherwise down. */
  @Contended private int writerEvidence;

  @ForceInline
  public boolean startsOptimistically() {
    return lockingRuns == 0;
  }

  public boolean wantsLocks() {
    return lockingRuns > 0;
  }

  /** Tells whether the last run kept others waiting, which may have been chance. */
  public boolean isSuspect() {
    return lockingRuns == SUSPECT;
  }

  public void setSuspect(boolean suspect) {
    if (lockingRuns == (suspect ? 0 : SUSPECT)) {
      lockingRuns = suspect ? SUSPECT : 0;
    }
  }

  /** Makes at least that many runs take locks. */
  public void lockFor(long runs) {
    if (lockingRuns < runs) {
      lockingRuns = (int) Math.min(runs, Integer.MAX_VALUE);
    }
  }

  public void stopLocking() {
    lockingRuns = 0;
  }

  /** Notes a run that took locks without need. A long one uses up half of those that are left. */
  public void noteNeedlessLocking(boolean wasLong) {
    int runs = lockingRuns;
    lockingRuns = Math.max(0, wasLong ? runs / 2 : runs - 1);
  }

  /** Tells whether the method has often run speculatively, and never written shared data. */
  public boolean seemsReadOnly() {
    return readOnlyRuns == FULL_EVIDENCE;
  }

  public void noteSpeculation(boolean wrote, boolean committed) {
    int runs = readOnlyRuns;
    if (runs == HAS_WRITTEN) {
      return;
    }
    if (wrote) {
      readOnlyRuns = HAS_WRITTEN;
    } else if (committed && runs < FULL_EVIDENCE) {
      readOnlyRuns = runs + 1;
    }
  }

  public boolean nearlyAlwaysWrites() {
    return writerEvidence >= FULL_EVIDENCE - 1;
  }

  public void noteContendedRun(boolean wrote) {
    int evidence = Math.max(0, Math.min(writerEvidence + (wrote ? 2 : -1), FULL_EVIDENCE));
    if (evidence != writerEvidence) {
      writerEvidence = evidence;
    }
  }
}
