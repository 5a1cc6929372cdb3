package org.tacitstm.internal.algorithm.hybrid.hytm;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.hybrid.HardwarePath;
import org.tacitstm.internal.algorithm.hybrid.Hybrid;
import org.tacitstm.internal.algorithm.hybrid.Path;
import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;
import org.tacitstm.internal.config.Settings;

/**
 * Brown and Ravi's Algorithm 1: opaque, and progressive on both paths. For that the fast path
 * checks a sequence lock at every access, and the slow path validates at every read.
 */
public final class Hytm extends Hybrid {
  private final LockTable locks;
  private final ReadLimit readLimit;

  public Hytm(Settings settings) {
    super(settings);
    locks = new LockTable(settings);
    readLimit = ReadLimit.of(settings);
  }

  @Override
  protected HardwarePath newFastPath(HardwareTransaction hardware) {
    return new LockCheckingPath(hardware);
  }

  @Override
  protected Path newSlowPath() {
    return direct ? new TouchingPath() : new ValidatingPath(htm, locks, readLimit);
  }

  private final class LockCheckingPath extends HardwarePath {
    LockCheckingPath(HardwareTransaction hardware) {
      super(hardware);
    }

    @Override
    public long load(Object base, long offset, int kind) {
      long bits = super.load(base, offset, kind);
      confirmRead(base, offset);
      return bits;
    }

    @Override
    public @Nullable Object loadReference(Object base, long offset) {
      Object value = super.loadReference(base, offset);
      confirmRead(base, offset);
      return value;
    }

    @Override
    public void claim(Object base, long offset) {
      int slot = locks.slotOf(base, offset);
      long word = hardware.loadWord(locks.words, slot);
      requireFree(word);
      hardware.storeWord(locks.words, slot, LockTable.advanced(word));
      super.claim(base, offset);
    }

    // After the load, so that a commit which locks later finds the data's line tracked.
    private void confirmRead(Object base, long offset) {
      int slot = locks.slotOf(base, offset);
      requireFree(
          direct
              ? hardware.loadWordDirectly(locks.words, slot)
              : hardware.loadWord(locks.words, slot));
    }

    private static void requireFree(long word) {
      if (LockTable.isLocked(word)) {
        throw AbortCause.HTM_EXPLICIT.abort();
      }
    }
  }

  /**
   * The slow path beside fast readers that do not track their locks. Taking a lock no longer aborts
   * them, so one could commit a write to this attempt's reads between its validation and its
   * write-back: write skew. Touching the data along with its lock aborts them in time.
   */
  private final class TouchingPath extends ValidatingPath {
    TouchingPath() {
      super(Hytm.this.htm, locks, readLimit);
    }

    @Override
    void lock(Object base, long offset) {
      super.lock(base, offset);
      htm.touch(base, offset);
    }
  }
}
