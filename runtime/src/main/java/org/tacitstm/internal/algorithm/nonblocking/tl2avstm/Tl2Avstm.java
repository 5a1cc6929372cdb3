package org.tacitstm.internal.algorithm.nonblocking.tl2avstm;

import org.tacitstm.internal.algorithm.Algorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.lockbased.tl2.Tl2;
import org.tacitstm.internal.algorithm.nonblocking.Patience;
import org.tacitstm.internal.algorithm.nonblocking.avstm.Avstm;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;

/**
 * TL2 that moves to AVSTM under contention and back when it has passed, as section 4 of
 * "Permissiveness in Transactional Memories" proposes.
 *
 * <p>The two share a gate, and a switch holds it as an empty transaction that runs alone would. To
 * each algorithm, all that the other does thus looks like the work of such a transaction.
 */
public final class Tl2Avstm implements Algorithm {
  /**
   * When to switch.
   *
   * @param losses a transaction that has lost this many attempts is a sign of contention
   * @param calmCommits this many commits in a row without that sign end the use of AVSTM
   */
  public record Thresholds(int losses, int calmCommits) {
    public static final Thresholds DEFAULT = new Thresholds(4, 4096);
  }

  private static final long ON_TL2 = 0;
  private static final long ON_AVSTM = 1;

  final Tl2 tl2;
  final Avstm avstm;
  private final Thresholds thresholds;

  /** Changes only under the gate. */
  private final Word mode = new Word();

  private final Word calmCommits = new Word();

  public Tl2Avstm(Slots slots, Patience patience, int window, Thresholds thresholds) {
    this.thresholds = thresholds;
    tl2 = new Tl2(slots);
    avstm = new Avstm(Avstm.Safety.OPACITY, slots, patience, window, tl2.gate());
  }

  public Tl2Avstm(Settings settings) {
    this(Slots.from(settings), Patience.of(settings), Avstm.DEFAULT_WINDOW, Thresholds.DEFAULT);
  }

  @Override
  public SequenceLock gate() {
    return tl2.gate();
  }

  @Override
  public Speculation newSpeculation() {
    return new SwitchingSpeculation(this);
  }

  @Override
  public void awaitCommits() {
    tl2.awaitCommits();
    avstm.awaitCommits();
  }

  boolean isOnAvstm() {
    return mode.getVolatile() == ON_AVSTM;
  }

  /** Notes an attempt that is about to begin, and tells whether it should run on AVSTM. */
  boolean wantsAvstm(boolean onAvstm, int losses) {
    if (losses >= thresholds.losses()) {
      calmCommits.setRelease(0);
      return true;
    }
    return onAvstm && calmCommits.getVolatile() < thresholds.calmCommits();
  }

  void countAvstmCommit() {
    calmCommits.getAndAdd(1);
  }

  /** Switches unless the gate has left this version; if it does, the version is then 2 higher. */
  boolean trySwitch(long gateVersion, boolean toAvstm) {
    if (!gate().tryAcquire(gateVersion)) {
      return false;
    }
    try {
      awaitCommits();
      // Pairs with the load in isOnAvstm, which follows a sample of the gate.
      mode.setRelease(toAvstm ? ON_AVSTM : ON_TL2);
    } finally {
      gate().release(gateVersion + 1);
    }
    return true;
  }
}
