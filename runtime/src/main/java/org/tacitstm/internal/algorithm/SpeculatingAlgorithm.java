package org.tacitstm.internal.algorithm;

/** An algorithm whose attempts buffer their writes, and show it every access to shared data. */
public non-sealed interface SpeculatingAlgorithm extends Algorithm {
  /** Returns the state for one thread's attempts. Threads may be very many: keep it small. */
  Speculation newSpeculation();
}
