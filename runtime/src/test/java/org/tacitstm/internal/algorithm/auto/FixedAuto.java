package org.tacitstm.internal.algorithm.auto;

import org.tacitstm.internal.locking.Phase;

/** Lets tests in other packages choose the regime and the phase. */
public final class FixedAuto {
  private FixedAuto() {}

  public static Auto create(Regime regime, Phase phase) {
    return new Auto(true, regime, phase);
  }
}
