package org.tacitstm.benchmarks.workload;

import java.util.List;
import org.tacitstm.benchmarks.structure.Accounts;
import org.tacitstm.benchmarks.structure.Invariant;
import org.tacitstm.benchmarks.structure.Structures;

/** Each transaction credits all of its thread's own accounts. */
final class DisjointWriters implements Scenario {

  /** Unused accounts between two threads', so that no cache line or prefetch joins their data. */
  private static final int GAP = 256;

  private final Accounts accounts;
  private final int accountsEach;
  private final int rounds;

  DisjointWriters(Structures structures, int threads, int accountsEach, int rounds) {
    this.accountsEach = accountsEach;
    this.rounds = rounds;
    accounts = structures.accounts(threads * (accountsEach + GAP));
  }

  @Override
  public int step(Client client) {
    accounts.creditEach(firstOf(client), accountsEach, rounds);
    return (int) ++client.tally;
  }

  @Override
  public void check(List<Client> clients) {
    for (Client client : clients) {
      for (int i = 0; i < accountsEach; i++) {
        long balance = accounts.total(firstOf(client) + i, 1);
        Invariant.requireEqual(Accounts.OPENING_BALANCE + client.tally, balance, "a balance");
      }
    }
  }

  private int firstOf(Client client) {
    return client.number * (accountsEach + GAP);
  }
}
