package org.tacitstm.internal.algorithm.nonblocking.dstm;

import java.util.Locale;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Backoff;

/**
 * Decides whether a transaction waits for a live owner or aborts it. Each aborts an owner that has
 * stalled after a finite wait, which is what keeps DSTM obstruction-free.
 */
public enum ContentionManager {
  /** Karma's priorities with Backoff's waits. */
  POLKA,
  /** Aborts the owner at once. */
  AGGRESSIVE,
  /** Waits a few times, twice as long each time, and then aborts the owner. */
  BACKOFF,
  /**
   * Priority is the number of slots opened, over all of a transaction's attempts. Aborts the owner
   * once the number of waits exceeds the owner's lead.
   */
  KARMA,
  /**
   * The earlier start has priority. Aborts an owner that is younger or is itself waiting, and waits
   * for any other, up to a limit that doubles with each attempt that the owner has lost.
   */
  GREEDY;

  static final int BACKOFF_WAITS = 10;

  private static final int KARMA_PAUSES = 16;

  /** Rounds of {@link Backoff#await}: some 20 ms at first, and at most about a second. */
  private static final int GREEDY_BASE_ROUNDS = 160;

  private static final int GREEDY_DOUBLED_ROUNDS = 8;
  private static final int GREEDY_DOUBLINGS = 7;

  public static ContentionManager named(String argumentName) {
    return valueOf(argumentName.toUpperCase(Locale.ROOT));
  }

  void onBegin(Contender self, int losses, Word starts) {
    if (this == GREEDY) {
      self.setLosses(losses);
      if (losses == 0) {
        self.setPriority(starts.getAndAdd(-1));
      }
    } else if (countsWork() && losses == 0) {
      self.setPriority(0);
    }
  }

  void onOpen(Contender self) {
    if (countsWork()) {
      self.raisePriority();
    }
  }

  /** Tells whether to abort the owner, having waited for it so many times. */
  boolean shouldAbort(Contender self, Contender owner, int waits) {
    // Not a switch, whose table is a class that would be initialized in a barrier.
    if (this == GREEDY) {
      return self.deficitTo(owner) < 0 || owner.isWaiting() || waits >= greedyLimit(owner);
    }
    if (countsWork()) {
      return waits > self.deficitTo(owner);
    }
    return this == AGGRESSIVE || waits >= BACKOFF_WAITS;
  }

  /** Waits once, having waited so many times before. */
  void pause(Contender self, int waits) {
    if (this == GREEDY) {
      self.setWaiting(true);
      Backoff.await(waits);
    } else if (this == KARMA) {
      Backoff.spin(KARMA_PAUSES);
    } else {
      Backoff.pause(waits);
    }
  }

  void onConflictOver(Contender self) {
    if (this == GREEDY) {
      self.setWaiting(false);
    }
  }

  private boolean countsWork() {
    return this == KARMA || this == POLKA;
  }

  private static int greedyLimit(Contender owner) {
    int doublings = (int) Math.min(owner.losses(), GREEDY_DOUBLINGS);
    return GREEDY_BASE_ROUNDS + (GREEDY_DOUBLED_ROUNDS << doublings);
  }
}
