package org.tacitstm.internal.algorithm.hybrid.tle;

import org.tacitstm.internal.algorithm.hybrid.ElidingPath;
import org.tacitstm.internal.algorithm.hybrid.GlobalLock;
import org.tacitstm.internal.algorithm.hybrid.HardwarePath;
import org.tacitstm.internal.algorithm.hybrid.Hybrid;
import org.tacitstm.internal.algorithm.hybrid.Path;
import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;
import org.tacitstm.internal.config.Settings;

/**
 * Transactional lock elision: the slow path holds one global lock from start to end, and the fast
 * path only checks that the lock is free. It is opaque and privatization-safe, and nothing overlaps
 * a slow transaction.
 */
public final class Tle extends Hybrid {
  private final GlobalLock lock = new GlobalLock(htm);

  public Tle(Settings settings) {
    super(settings);
  }

  @Override
  protected HardwarePath newFastPath(HardwareTransaction hardware) {
    return new ElidingPath(hardware, lock);
  }

  @Override
  protected Path newSlowPath() {
    return new LockedPath(htm, lock);
  }

  @Override
  public boolean isPrivatizationSafe() {
    return true;
  }
}
