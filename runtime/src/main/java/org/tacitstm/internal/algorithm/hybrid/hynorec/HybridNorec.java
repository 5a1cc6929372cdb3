package org.tacitstm.internal.algorithm.hybrid.hynorec;

import org.tacitstm.internal.algorithm.hybrid.GlobalLock;
import org.tacitstm.internal.algorithm.hybrid.HardwarePath;
import org.tacitstm.internal.algorithm.hybrid.Hybrid;
import org.tacitstm.internal.algorithm.hybrid.Path;
import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;
import org.tacitstm.internal.config.Settings;

/**
 * Hybrid NOrec: the slow path validates by value whenever a global sequence lock has moved, and a
 * fast writer moves that lock as its last step. It is opaque and privatization-safe.
 */
public final class HybridNorec extends Hybrid {
  /** Held by a slow commit, and subscribed to by the fast path. */
  private final GlobalLock esl = new GlobalLock(htm);

  /** One word that every writing commit advances by two. It is odd during a slow commit. */
  private final long[] gsl = new long[1];

  public HybridNorec(Settings settings) {
    super(settings);
  }

  @Override
  protected HardwarePath newFastPath(HardwareTransaction hardware) {
    return new NotifyingPath(hardware, esl, gsl, direct);
  }

  @Override
  protected Path newSlowPath() {
    return new ValueCheckingPath(htm, esl, gsl);
  }

  @Override
  public boolean isPrivatizationSafe() {
    return true;
  }
}
