package org.tacitstm.internal.algorithm;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Word;

/** An algorithm whose attempts buffer their writes, and show it every access to shared data. */
public non-sealed interface SpeculatingAlgorithm extends Algorithm {
  /** Returns the state for one thread's attempts. Threads may be very many: keep it small. */
  Speculation newSpeculation();

  /** Tells whether {@link Speculation#commit} does nothing in an attempt that has not written. */
  default boolean readersNeedNoCommit() {
    return false;
  }

  /**
   * Returns a counter that every commit advances before it stores, if the algorithm has a use for
   * {@link Speculation#expectNoWrites}.
   */
  default @Nullable Word clock() {
    return null;
  }
}
