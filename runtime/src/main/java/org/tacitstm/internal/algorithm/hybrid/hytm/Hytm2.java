package org.tacitstm.internal.algorithm.hybrid.hytm;

import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.hybrid.ElidingPath;
import org.tacitstm.internal.algorithm.hybrid.GlobalLock;
import org.tacitstm.internal.algorithm.hybrid.HardwarePath;
import org.tacitstm.internal.algorithm.hybrid.Hybrid;
import org.tacitstm.internal.algorithm.hybrid.Path;
import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.log.WriteSet;

/**
 * Brown and Ravi's Algorithm 2: opaque, and progressive for slow readers alone. A slow commit takes
 * a global lock that aborts all fast transactions, which spares their reads any instrumentation.
 */
public final class Hytm2 extends Hybrid {
  private final GlobalLock commitLock = new GlobalLock(htm);
  private final LockTable locks;
  private final ReadLimit readLimit;

  public Hytm2(Settings settings) {
    super(settings);
    locks = new LockTable(settings);
    readLimit = ReadLimit.of(settings);
  }

  @Override
  protected HardwarePath newFastPath(HardwareTransaction hardware) {
    return new VersioningPath(hardware);
  }

  @Override
  protected Path newSlowPath() {
    return new SerializedPath();
  }

  private final class VersioningPath extends ElidingPath {
    VersioningPath(HardwareTransaction hardware) {
      super(hardware, commitLock);
    }

    @Override
    public void claim(Object base, long offset) {
      // No slot is locked while the global lock is free.
      int slot = locks.slotOf(base, offset);
      long word = hardware.loadWord(locks.words, slot);
      hardware.storeWord(locks.words, slot, LockTable.advanced(word));
      super.claim(base, offset);
    }
  }

  private final class SerializedPath extends ValidatingPath {
    SerializedPath() {
      super(Hytm2.this.htm, locks, readLimit);
    }

    @Override
    void commitWrites(WriteSet writes) {
      commitLock.lock();
      try {
        super.commitWrites(writes);
      } finally {
        commitLock.unlock();
      }
    }
  }
}
