package org.tacitstm.internal.algorithm.nonblocking.avstm;

import java.util.Objects;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.nonblocking.CommittedValues;
import org.tacitstm.internal.algorithm.nonblocking.Patience;
import org.tacitstm.internal.algorithm.nonblocking.Roster;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.memory.Pointer;
import org.tacitstm.internal.memory.Words;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;

/**
 * Adaptive Validation STM (Guerraoui, Henzinger and Singh, "Permissiveness in Transactional
 * Memories", 2008). Each attempt keeps the {@link Interval} of points at which it can be
 * serialized, and a writer commits at a random one of them, which may precede commits that are
 * already over. So an attempt can commit although what it read has since been overwritten.
 *
 * <p>Writers commit one at a time. Whoever meets an unfinished {@link Commit} finishes it, which
 * makes the algorithm lock-free: every step of a commit can be repeated, or made late, harmlessly.
 */
public final class Avstm implements SpeculatingAlgorithm {
  /** The property that histories have. */
  public enum Safety {
    /** OP-AVSTM. */
    OPACITY,
    /** SS-AVSTM: reads never abort, and only attempts that commit constrain the others. */
    STRICT_SERIALIZABILITY
  }

  /**
   * How far above its interval's start a point may be. This leaves room for later commits to
   * precede it, and lets 64 bits last for 2^53 commits.
   */
  public static final int DEFAULT_WINDOW = 1 << 10;

  final SequenceLock gate;
  final Slots slots;
  final int window;
  final CommittedValues values;
  final Roster<Interval> live = new Roster<>();
  final Pointer<Commit> latest = new Pointer<>(Commit.origin());

  /** Per slot, the highest point at which a finished attempt read or wrote it. */
  final Words readVersions;

  /** Per slot, the point of its last writer. */
  final Words writeVersions;

  private final boolean opaque;
  private final int pollsBeforeHelping;

  public Avstm(Safety safety, Slots slots, Patience patience, int window, SequenceLock gate) {
    this.slots = slots;
    this.window = window;
    this.gate = gate;
    opaque = safety == Safety.OPACITY;
    pollsBeforeHelping = patience.pollsBeforeHelping();
    values = new CommittedValues(patience);
    readVersions = new Words(slots.count());
    writeVersions = new Words(slots.count());
    Backoff.initialize(); // A helper may draw a point in a barrier.
  }

  public Avstm(Safety safety, Settings settings) {
    this(safety, Slots.from(settings), Patience.of(settings), DEFAULT_WINDOW, new SequenceLock());
  }

  @Override
  public SequenceLock gate() {
    return gate;
  }

  @Override
  public Speculation newSpeculation() {
    return new AvstmSpeculation(this);
  }

  @Override
  public void awaitCommits() {
    Commit commit = latest();
    for (int round = 0; !commit.isFinished(); round++) {
      Backoff.await(round);
    }
    values.awaitOvertaken();
  }

  /** Tells whether {@link #awaitCommits} would have nothing to wait for. */
  public boolean areCommitsDone() {
    return latest().isFinished() && values.areOvertakenDone();
  }

  @Override
  public boolean isOpaque() {
    return opaque;
  }

  @ForceInline
  Commit latest() {
    return Objects.requireNonNull(latest.getVolatile());
  }

  /** Returns once the commit is finished, by its owner if that is quick, or else by this thread. */
  @DontInline
  void finish(Commit commit) {
    for (int polls = 0; !commit.isFinished(); polls++) {
      if (polls == pollsBeforeHelping) {
        commit.help(this);
        return;
      }
      Backoff.spin(1);
    }
  }

  /** Raises a slot's version, which never falls. */
  static void raise(Words versions, int slot, long point) {
    long version = versions.getVolatile(slot);
    while (version < point && !versions.compareAndSet(slot, version, point)) {
      version = versions.getVolatile(slot);
    }
  }
}
