package org.tacitstm.internal.algorithm.auto;

import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * The line in which busy threads sleep under {@link Regime#TURNS}. A turn excludes nobody: its
 * holder is merely the one who stays awake when two threads meet. Turns go round in order, once in
 * each of the governor's windows.
 */
final class Turns {
  private final SequenceLock gate;
  private final Governor governor;
  private final ReentrantLock line = new ReentrantLock(true);
  private volatile @Nullable Object holder;

  Turns(SequenceLock gate, Governor governor) {
    this.gate = gate;
    this.governor = governor;
  }

  /** Returns when it is the turn of that thread, or turns are no longer taken. */
  void await(Object thread) {
    if (holder == thread) {
      return;
    }
    line.lock();
    try {
      long start = System.nanoTime();
      long before = SequenceLock.GAVE_UP;
      // The holder has gone, or only reads, if the gate stands still.
      for (int naps = 0; !isOver(start) && before != gate.version(); naps++) {
        before = gate.version();
        Backoff.nap(naps);
      }
      holder = thread;
    } finally {
      line.unlock();
    }
  }

  private boolean isOver(long startNanos) {
    long length = Governor.WINDOW_NANOS / (2L + line.getQueueLength());
    return governor.regime() != Regime.TURNS || System.nanoTime() - startNanos >= length;
  }
}
