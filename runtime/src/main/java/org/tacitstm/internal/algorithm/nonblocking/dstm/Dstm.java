package org.tacitstm.internal.algorithm.nonblocking.dstm;

import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.nonblocking.CommittedValues;
import org.tacitstm.internal.algorithm.nonblocking.Patience;
import org.tacitstm.internal.algorithm.nonblocking.Roster;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.memory.References;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;

/**
 * DSTM (Herlihy, Luchangco, Moir and Scherer, 2003), as Algorithms 2 and 3 of Kuznetsov and Ravi's
 * "Why Transactional Memory Should Not Be Obstruction-Free" give it. A transaction takes ownership
 * by CAS, aborts a live owner when the contention manager says so, and commits by one CAS on its
 * status. It is opaque and obstruction-free, and has no global clock.
 *
 * <p>Of the papers' locator, a slot holds only the owner. The old value is the real field, and the
 * new one is in the owner's write set until {@link CommittedValues} has stored it.
 */
public final class Dstm implements SpeculatingAlgorithm {
  /** How a transaction keeps its reads valid. */
  public enum Reads {
    /** Algorithm 2: it checks all earlier reads at each new one. */
    INVISIBLE,
    /** Algorithm 3: it owns what it reads, and so checks only its own status. */
    VISIBLE
  }

  final SequenceLock gate = new SequenceLock();
  final Roster<Owner> committing = new Roster<>();

  /** Orders transactions by their start, for the greedy manager alone. */
  final Word starts = new Word();

  final Slots slots;
  final References<Owner> owners;
  final CommittedValues values;
  final ContentionManager manager;
  final ReadLimit readLimit;
  private final Reads reads;

  public Dstm(
      Reads reads, Slots slots, ContentionManager manager, Patience patience, ReadLimit readLimit) {
    this.readLimit = readLimit;
    this.reads = reads;
    this.slots = slots;
    this.manager = manager;
    owners = new References<>(slots.count());
    values = new CommittedValues(patience);
    Owner.initialize();
    Backoff.initialize();
  }

  public Dstm(Reads reads, Settings settings) {
    this(
        reads,
        Slots.from(settings),
        ContentionManager.named(settings.text(Option.CONTENTION)),
        Patience.of(settings),
        ReadLimit.of(settings));
  }

  @Override
  public SequenceLock gate() {
    return gate;
  }

  @Override
  public Speculation newSpeculation() {
    return reads == Reads.VISIBLE ? new VisibleSpeculation(this) : new InvisibleSpeculation(this);
  }

  @Override
  public void awaitCommits() {
    for (Roster.Seat<Owner> seat = committing.first(); seat != null; seat = seat.next()) {
      Owner committer = seat.occupant();
      for (int round = 0; committer != null && seat.occupant() == committer; round++) {
        Backoff.await(round);
      }
    }
  }
}
