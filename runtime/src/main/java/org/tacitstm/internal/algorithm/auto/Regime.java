package org.tacitstm.internal.algorithm.auto;

/** What contending threads do, when their transactions are not slow. */
public enum Regime {
  /** They all use the gate. Readers overlap, and writers go one at a time. */
  TOGETHER,
  /** One uses the gate while the others sleep, so that no cache line moves. */
  TURNS,
  /** They all take locks. */
  LOCKING
}
