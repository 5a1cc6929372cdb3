package org.tacitstm.benchmarks.workload;

import java.util.List;

/** A workload on one contender's data. */
interface Scenario {
  /** Runs one transaction and returns something that depends on its result. */
  int step(Client client);

  /** Throws unless the data is what the clients' transactions, one at a time, would have left. */
  void check(List<Client> clients);
}
