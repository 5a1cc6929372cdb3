package org.tacitstm.it.diagnostics;

import org.tacitstm.annotation.Untracked;

/** Stages a conflict: another thread commits in the middle of a transaction's first attempt. */
@Untracked
final class Rival {
  private static Runnable pending;

  private Rival() {}

  static void stage(Runnable victim, Runnable rival) {
    pending = rival;
    victim.run();
  }

  static void strike() {
    Runnable rival = pending;
    pending = null;
    if (rival != null) {
      Thread thread = new Thread(rival);
      thread.start();
      try {
        thread.join();
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
