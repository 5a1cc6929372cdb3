package org.tacitstm.internal.algorithm.hybrid;

import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;

/** A hardware transaction that runs only while a global lock is free. */
public class ElidingPath extends HardwarePath {
  private final GlobalLock lock;

  public ElidingPath(HardwareTransaction hardware, GlobalLock lock) {
    super(hardware);
    this.lock = lock;
  }

  @Override
  public void begin() {
    super.begin();
    // At the start: checked only at commit, the attempt could see half of the holder's writes.
    subscribe(lock.flag);
  }

  // Or else one slow transaction would use up everybody's attempts, and all would follow it.
  @Override
  protected final void awaitTurn() {
    lock.awaitFree();
  }
}
