package org.tacitstm.internal.algorithm.nonblocking.tl2avstm;

import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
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
 * <p>The two share a gate. A switch is announced, advances the gate, which ends all attempts, and
 * takes effect if no commit is still storing values. To each algorithm, all that the other does
 * thus looks like the work of a transaction that ran alone. Nobody depends on a stalled thread:
 * whoever meets an announced switch finishes it, and a stalled commit only keeps its algorithm in
 * use.
 */
public final class Tl2Avstm implements SpeculatingAlgorithm {
  /**
   * When to switch.
   *
   * @param losses a transaction that has lost this many attempts is a sign of contention
   * @param calmCommits this many commits in a row without that sign end the use of AVSTM
   */
  public record Thresholds(int losses, int calmCommits) {
    public static final Thresholds DEFAULT = new Thresholds(4, 4096);
  }

  private static final long ON_AVSTM = 1;
  private static final long SWITCHING = 2;

  /** A switch waits for a commit of TL2 only about as long as a running thread needs for one. */
  private static final int MOST_ROUNDS = 64;

  final Tl2 tl2;
  final Avstm avstm;
  private final Thresholds thresholds;
  private final int rounds;

  /** The two flags, below a count of switches that keeps a late helper from finishing the next. */
  private final Word mode = new Word();

  private final Word calmCommits = new Word();

  public Tl2Avstm(Slots slots, Patience patience, int window, Thresholds thresholds) {
    this.thresholds = thresholds;
    rounds = Math.min(patience.pollsBeforeHelping(), MOST_ROUNDS);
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

  static boolean isOnAvstm(long mode) {
    return (mode & ON_AVSTM) != 0;
  }

  static boolean isSwitching(long mode) {
    return (mode & SWITCHING) != 0;
  }

  long mode() {
    return mode.getVolatile();
  }

  /** Notes an attempt that is about to begin, announces a switch if due, and returns the mode. */
  long modeFor(int losses) {
    long seen = mode();
    // Looking at the commits first spares others the aborts of a switch that is sure to fail.
    if (wantsAvstm(seen, losses) == isOnAvstm(seen) || isSwitching(seen) || !commitsEnd(seen)) {
      return seen;
    }
    mode.compareAndSet(seen, seen + SWITCHING);
    return mode();
  }

  /** Carries out or calls off a switch, unless another thread has. */
  void finishSwitch(long announced) {
    // A commit that commitsEnd misses has yet to check the gate.
    gate().advance();
    long next = announced + SWITCHING; // Carries into the count.
    mode.compareAndSet(announced, commitsEnd(announced) ? next ^ ON_AVSTM : next);
  }

  void countAvstmCommit() {
    calmCommits.getAndAdd(1);
  }

  private boolean wantsAvstm(long mode, int losses) {
    if (losses >= thresholds.losses()) {
      calmCommits.setRelease(0);
      return true;
    }
    return isOnAvstm(mode) && calmCommits.getVolatile() < thresholds.calmCommits();
  }

  private boolean commitsEnd(long mode) {
    return isOnAvstm(mode) ? avstm.areCommitsDone() : tl2.tryAwaitCommits(rounds);
  }
}
