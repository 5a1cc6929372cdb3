package org.tacitstm.internal.transaction;

import java.util.ArrayList;
import java.util.List;

/**
 * The revocable attempts that hold the gate or a seat while their threads run other code, such as a
 * class loader.
 *
 * <p>That code may start a transaction of its own, a <i>stand-in</i>, which waits for all attempts
 * to end. Its thread may meanwhile hold a loader's lock or be initializing a class, and any of
 * these attempts may be waiting for that. So while there is a stand-in, they are all undone. Their
 * threads do not touch them until they have passed this monitor again.
 */
final class SetAside {
  private final List<AttemptControl> holders = new ArrayList<>();
  private int hostsOfStandIns;

  synchronized void add(AttemptControl holder) {
    if (hostsOfStandIns == 0) {
      holders.add(holder);
    } else {
      holder.withdraw();
    }
  }

  /** Gives an attempt back to its own thread, if it is here. */
  synchronized void remove(AttemptControl holder) {
    holders.remove(holder);
  }

  /** Undoes all the attempts, and those that come until {@link #endStandIns}. */
  synchronized void beginStandIns() {
    while (!holders.isEmpty()) {
      holders.remove(holders.size() - 1).withdraw();
    }
    hostsOfStandIns++;
  }

  synchronized void endStandIns() {
    hostsOfStandIns--;
  }
}
