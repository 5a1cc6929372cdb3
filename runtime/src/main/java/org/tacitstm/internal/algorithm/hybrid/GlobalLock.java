package org.tacitstm.internal.algorithm.hybrid;

import org.tacitstm.internal.algorithm.hybrid.htm.Htm;
import org.tacitstm.internal.sync.SequenceLock;

/** A lock for slow paths. Taking it aborts every {@link ElidingPath} that has subscribed to it. */
public final class GlobalLock {
  /** What hardware transactions see of the lock: 1 while it is held. */
  final long[] flag = new long[1];

  /** Does the excluding and the queueing, so that waiters do not disturb the flag's line. */
  private final SequenceLock turn = new SequenceLock();

  private final Htm htm;

  public GlobalLock(Htm htm) {
    this.htm = htm;
  }

  public void lock() {
    turn.acquire();
    htm.storeWord(flag, 0, 1);
  }

  public void unlock() {
    htm.storeWord(flag, 0, 0);
    turn.release(turn.version());
  }

  public void awaitFree() {
    turn.awaitFree();
  }
}
