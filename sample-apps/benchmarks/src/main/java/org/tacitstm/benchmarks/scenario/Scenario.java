package org.tacitstm.benchmarks.scenario;

import java.util.List;

/** A workload on one contender's data. */
public interface Scenario {
  /** Runs one operation, and returns something that depends on its result. */
  long step(Client client);

  /** Throws unless the data is what the clients' operations, one at a time, would have left. */
  void check(List<Client> clients);

  /** Tells whether this client's operations are the ones that the workload measures. */
  default boolean measures(Client client) {
    return true;
  }
}
