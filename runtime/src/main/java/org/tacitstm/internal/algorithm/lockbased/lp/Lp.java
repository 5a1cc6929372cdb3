package org.tacitstm.internal.algorithm.lockbased.lp;

import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;

/**
 * LP (Kuznetsov and Ravi, <i>Grasping the Gap between Blocking and Non-Blocking Transactional
 * Memories</i>, 2015): opaque and progressive with nothing but loads, stores and fences. It has no
 * clock, so each read validates the whole read set, and writers exclude each other by single-writer
 * bits, one for each process and slot.
 */
public final class Lp implements SpeculatingAlgorithm {
  /** As many as fit in two words beside the lock bit. */
  private static final int FEWEST_PROCESSES = 15;

  final SequenceLock gate = new SequenceLock();
  final BaseObjects objects;
  final Processes processes;
  final ReadLimit readLimit;

  public Lp(Settings settings) {
    this(
        Slots.from(settings),
        ReadLimit.of(settings),
        Math.max(FEWEST_PROCESSES, Runtime.getRuntime().availableProcessors()));
  }

  public Lp(Slots slots, ReadLimit readLimit, int processCount) {
    this.readLimit = readLimit;
    objects = new BaseObjects(slots, processCount);
    processes = new Processes(processCount);
  }

  @Override
  public SequenceLock gate() {
    return gate;
  }

  @Override
  public Speculation newSpeculation() {
    return new LpSpeculation(this);
  }

  @Override
  public void awaitCommits() {
    processes.awaitCommits();
  }
}
