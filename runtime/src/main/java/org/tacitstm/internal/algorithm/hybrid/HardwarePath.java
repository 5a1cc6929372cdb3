package org.tacitstm.internal.algorithm.hybrid;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;
import org.tacitstm.internal.log.WriteSet;

/** A bare hardware transaction. Each algorithm's fast path adds its instrumentation to this. */
public abstract class HardwarePath implements Path {
  protected final HardwareTransaction hardware;

  protected HardwarePath(HardwareTransaction hardware) {
    this.hardware = hardware;
  }

  @Override
  public void begin() {
    hardware.begin();
  }

  @Override
  public long load(Object base, long offset, int kind) {
    return hardware.load(base, offset, kind);
  }

  @Override
  public @Nullable Object loadReference(Object base, long offset) {
    return hardware.loadReference(base, offset);
  }

  @Override
  public void claim(Object base, long offset) {
    hardware.prepareStore(base, offset);
  }

  @Override
  public void commit(WriteSet writes) {
    hardware.commit(writes);
  }

  @Override
  public final void release() {
    hardware.end();
  }

  /** Waits for whatever would make the next attempt abort at once. */
  protected void awaitTurn() {}

  /** Aborts unless a one-word flag is zero. Being tracked, it aborts the attempt if set later. */
  final void subscribe(long[] flag) {
    if (hardware.loadWord(flag, 0) != 0) {
      throw AbortCause.HTM_EXPLICIT.abort();
    }
  }
}
