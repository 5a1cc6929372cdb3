package org.tacitstm.internal.algorithm.lockbased.norec;

import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * NOrec (Dalessandro, Spear and Scott, 2010): no ownership records, one sequence lock, and
 * validation by value. It is opaque and privatization-safe, and commits its writers one at a time.
 * Its sequence lock is the gate, so attempts survive a transaction that ran alone.
 */
public class Norec implements SpeculatingAlgorithm {
  private final SequenceLock gate = new SequenceLock();

  @Override
  public final SequenceLock gate() {
    return gate;
  }

  @Override
  public final Speculation newSpeculation() {
    return new NorecSpeculation(gate);
  }

  @Override
  public final boolean readersNeedNoCommit() {
    return true;
  }

  @Override
  public final void awaitCommits() {
    // A commit holds the gate itself, so whoever has seen the gate free has waited for it.
  }

  @Override
  public final boolean isPrivatizationSafe() {
    return true;
  }
}
