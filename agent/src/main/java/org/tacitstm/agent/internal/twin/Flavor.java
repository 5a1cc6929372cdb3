package org.tacitstm.agent.internal.twin;

import org.tacitstm.internal.barrier.DirectBarriers;
import org.tacitstm.internal.barrier.KeepingBarriers;
import org.tacitstm.internal.barrier.LockingBarriers;
import org.tacitstm.internal.barrier.LoggedBarriers;
import org.tacitstm.internal.barrier.PlainAccess;

/** The twins that a method can have, which keeps the test of the mode out of the barriers. */
public enum Flavor {
  /** For attempts that work in place under the gate. */
  DIRECT(PlainAccess.class, DirectBarriers.class),
  /** For attempts that work in place under locks. */
  LOCKING(PlainAccess.class, LockingBarriers.class),
  /** For all others. It is right in any attempt. */
  LOGGED(LoggedBarriers.class, LoggedBarriers.class),
  /**
   * For a library whose changes a rollback keeps, and the code beneath it. It reads as a logged
   * twin does, and is right in any attempt.
   */
  KEEPING(LoggedBarriers.class, KeepingBarriers.class);

  final Class<?> loadBarriers;
  final Class<?> storeBarriers;

  Flavor(Class<?> loadBarriers, Class<?> storeBarriers) {
    this.loadBarriers = loadBarriers;
    this.storeBarriers = storeBarriers;
  }
}
