package org.tacitstm.agent.internal.twin;

import org.tacitstm.internal.barrier.DirectBarriers;
import org.tacitstm.internal.barrier.LoggedBarriers;

/** The two twins that a method can have, which keeps the test of the mode out of the barriers. */
public enum Flavor {
  /** For attempts of {@code auto} that work in place. */
  DIRECT(DirectBarriers.class),
  /** For all others. */
  LOGGED(LoggedBarriers.class);

  final Class<?> barriers;

  Flavor(Class<?> barriers) {
    this.barriers = barriers;
  }
}
