package org.tacitstm.benchmarks.workload;

import java.util.List;
import org.tacitstm.benchmarks.structure.Accounts;
import org.tacitstm.benchmarks.structure.Invariant;
import org.tacitstm.benchmarks.structure.Structures;

/** Each transaction credits all of its thread's own accounts. */
final class DisjointWriters implements Scenario {

  private final Accounts accounts;
  private final int accountsEach;
  private final int rounds;

  DisjointWriters(Structures structures, int threads, int accountsEach, int rounds) {
    this.accountsEach = accountsEach;
    this.rounds = rounds;
    accounts = structures.accounts(threads * accountsEach);
  }

  @Override
  public int step(Client client) {
    accounts.creditEach(client.number * accountsEach, accountsEach, rounds);
    return (int) ++client.tally;
  }

  @Override
  public void check(List<Client> clients) {
    for (Client client : clients) {
      for (int i = 0; i < accountsEach; i++) {
        long balance = accounts.total(client.number * accountsEach + i, 1);
        Invariant.requireEqual(Accounts.OPENING_BALANCE + client.tally, balance, "a balance");
      }
    }
  }
}
