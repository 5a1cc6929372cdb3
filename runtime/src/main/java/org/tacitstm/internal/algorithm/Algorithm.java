package org.tacitstm.internal.algorithm;

import org.tacitstm.internal.sync.SequenceLock;

/**
 * The shared state of a concurrency-control algorithm. Implementations keep none in static fields,
 * and touch what they share only through {@link org.tacitstm.internal.memory.Memory}.
 *
 * <p>An algorithm supplies either speculation or steering. Nesting, {@code retry}, new objects,
 * privatization and running alone are built on top of it, the same for all.
 */
public sealed interface Algorithm permits SpeculatingAlgorithm, SteeringAlgorithm {
  /** Returns the lock that a transaction holds to run alone and in place. */
  SequenceLock gate();

  /**
   * Waits for every commit that is under way, after which its values are in the real fields and it
   * stores no more. A commit that starts later must see whatever the caller has already published
   * with a full fence, such as having taken the gate.
   */
  void awaitCommits();

  /** Tells whether privatization is safe without help. */
  default boolean isPrivatizationSafe() {
    return false;
  }

  /**
   * Tells whether even an attempt that will abort sees only consistent states. If not, twins call
   * {@link Speculation#poll} before every call and backward branch.
   */
  default boolean isOpaque() {
    return true;
  }

  /** Returns how many lost attempts precede running alone, unless {@code serialAfter} says. */
  default int defaultSerialAfter() {
    return 16;
  }
}
