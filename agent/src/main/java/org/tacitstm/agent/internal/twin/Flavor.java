package org.tacitstm.agent.internal.twin;

import org.tacitstm.internal.barrier.DirectBarriers;
import org.tacitstm.internal.barrier.LoggedBarriers;
import org.tacitstm.internal.barrier.PlainAccess;

/** The two twins that a method can have, which keeps the test of the mode out of the barriers. */
public enum Flavor {
  /** For attempts of {@code auto} that work in place. */
  DIRECT(PlainAccess.class, DirectBarriers.class),
  /** For all others. */
  LOGGED(LoggedBarriers.class, LoggedBarriers.class);

  final Class<?> loadBarriers;
  final Class<?> storeBarriers;

  Flavor(Class<?> loadBarriers, Class<?> storeBarriers) {
    this.loadBarriers = loadBarriers;
    this.storeBarriers = storeBarriers;
  }
}
