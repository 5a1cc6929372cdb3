package org.tacitstm.benchmarks.workload;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Accounts;
import org.tacitstm.benchmarks.structure.Invariant;
import org.tacitstm.benchmarks.structure.Structures;

/** Transfers between random accounts. The total never changes. */
final class Bank implements Scenario {
  private static final int ACCOUNTS = 1_024;

  private final Accounts accounts;

  Bank(Structures structures) {
    accounts = structures.accounts(ACCOUNTS);
  }

  @Override
  public long step(Client client) {
    int random = ThreadLocalRandom.current().nextInt() >>> 1;
    int from = random % ACCOUNTS;
    int to = random / ACCOUNTS % ACCOUNTS;
    accounts.transfer(from, to, 1 + random / (ACCOUNTS * ACCOUNTS));
    return random;
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.requireEqual(
        ACCOUNTS * Accounts.OPENING_BALANCE, accounts.total(0, ACCOUNTS), "the total");
  }
}
