package org.tacitstm.internal.algorithm.nonblocking.dstm;

import org.tacitstm.internal.memory.Words;

/** What a thread shows to the contention managers of others. Only that thread changes it. */
final class Contender {
  private static final int PRIORITY = 0;
  private static final int LOSSES = 1;
  private static final int WAITING = 2;

  private final Words shown = new Words(WAITING + 1);

  /** The thread's own copy of its priority. */
  private long ownPriority;

  long priority() {
    return shown.getVolatile(PRIORITY);
  }

  void setPriority(long priority) {
    ownPriority = priority;
    shown.setRelease(PRIORITY, priority);
  }

  void raisePriority() {
    setPriority(ownPriority + 1);
  }

  /** Returns by how much a rival's priority exceeds this thread's. */
  long deficitTo(Contender rival) {
    return rival.priority() - ownPriority;
  }

  long losses() {
    return shown.getVolatile(LOSSES);
  }

  void setLosses(int losses) {
    shown.setRelease(LOSSES, losses);
  }

  boolean isWaiting() {
    return shown.getVolatile(WAITING) != 0;
  }

  void setWaiting(boolean waiting) {
    shown.setRelease(WAITING, waiting ? 1 : 0);
  }
}
