package org.tacitstm.internal.algorithm.hybrid.tle;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.hybrid.GlobalLock;
import org.tacitstm.internal.algorithm.hybrid.Path;
import org.tacitstm.internal.algorithm.hybrid.htm.Htm;
import org.tacitstm.internal.log.WriteSet;

/** The slow path of {@link Tle}. Its writes are buffered only so that they can be undone. */
final class LockedPath implements Path {
  private final Htm htm;
  private final GlobalLock lock;
  private boolean locked;

  LockedPath(Htm htm, GlobalLock lock) {
    this.htm = htm;
    this.lock = lock;
  }

  @Override
  public void begin() {
    lock.lock();
    locked = true;
  }

  @Override
  public long load(Object base, long offset, int kind) {
    return htm.load(base, offset, kind);
  }

  @Override
  public @Nullable Object loadReference(Object base, long offset) {
    return htm.loadReference(base, offset);
  }

  @Override
  public void commit(WriteSet writes) {
    htm.writeBack(writes);
  }

  @Override
  public void release() {
    if (locked) {
      locked = false;
      lock.unlock();
    }
  }
}
