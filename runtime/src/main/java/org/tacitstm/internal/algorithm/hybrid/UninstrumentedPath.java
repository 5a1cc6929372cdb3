package org.tacitstm.internal.algorithm.hybrid;

import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;

/** The first of three paths: it keeps no metadata, so it runs only while no slow attempt does. */
final class UninstrumentedPath extends HardwarePath {
  private final long[] slowAttempts;

  UninstrumentedPath(HardwareTransaction hardware, long[] slowAttempts) {
    super(hardware);
    this.slowAttempts = slowAttempts;
  }

  @Override
  public void begin() {
    super.begin();
    subscribe(slowAttempts);
  }
}
