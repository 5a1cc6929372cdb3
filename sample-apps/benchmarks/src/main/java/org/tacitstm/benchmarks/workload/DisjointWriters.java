package org.tacitstm.benchmarks.workload;

import java.util.List;
import org.tacitstm.benchmarks.structure.Accounts;
import org.tacitstm.benchmarks.structure.Invariant;
import org.tacitstm.benchmarks.structure.Structures;

/** Each transaction credits all of its thread's own accounts. */
final class DisjointWriters implements Scenario {
  private static final int ACCOUNTS_EACH = 256;

  private final Accounts accounts;

  DisjointWriters(Structures structures, int threads) {
    accounts = structures.accounts(threads * ACCOUNTS_EACH);
  }

  @Override
  public int step(Client client) {
    accounts.creditEach(client.number * ACCOUNTS_EACH, ACCOUNTS_EACH);
    return (int) ++client.tally;
  }

  @Override
  public void check(List<Client> clients) {
    for (Client client : clients) {
      for (int i = 0; i < ACCOUNTS_EACH; i++) {
        long balance = accounts.total(client.number * ACCOUNTS_EACH + i, 1);
        Invariant.requireEqual(Accounts.OPENING_BALANCE + client.tally, balance, "a balance");
      }
    }
  }
}
