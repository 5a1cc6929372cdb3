package org.tacitstm.internal.algorithm;

import java.util.function.LongSupplier;

/** An algorithm whose attempts work in place, each in the {@link Mode} that it chooses for them. */
public non-sealed interface SteeringAlgorithm extends Algorithm {
  /**
   * Returns one thread's steering.
   *
   * @param commits counts the commits of all threads
   */
  Steering newSteering(LongSupplier commits);
}
