package org.tacitstm.internal.algorithm.lockbased.tl2;

import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.memory.Words;
import org.tacitstm.internal.sync.Presence;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;

/**
 * Transactional Locking II (Dice, Shalev and Shavit, 2006): a global version clock, and versioned
 * locks in a hashed table that are taken at commit. It is opaque, with invisible reads.
 */
public final class Tl2 implements SpeculatingAlgorithm {
  final SequenceLock gate = new SequenceLock();
  final Presence commits = new Presence();
  final Word clock = new Word();

  /**
   * A free lock holds the clock's value at its last commit. A held one is negative, and names the
   * commit slot of its holder.
   */
  final Words locks;

  final Slots slots;

  public Tl2(Slots slots) {
    this.slots = slots;
    locks = new Words(slots.count());
  }

  @Override
  public SequenceLock gate() {
    return gate;
  }

  @Override
  public Speculation newSpeculation() {
    return new Tl2Speculation(this);
  }

  @Override
  public boolean readersNeedNoCommit() {
    return true;
  }

  @Override
  public Word clock() {
    return clock;
  }

  @Override
  public void awaitCommits() {
    commits.awaitOccupants();
  }

  /** Like {@link #awaitCommits}, but returns false if one outlasts so many rounds of waiting. */
  public boolean tryAwaitCommits(int rounds) {
    return commits.awaitOccupants(rounds);
  }
}
