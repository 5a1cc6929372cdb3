package org.tacitstm.benchmarks.structure;

import java.util.Arrays;

/** Accounts as ordinary objects. */
public final class PlainAccounts implements Accounts {
  private static final class Account {
    long balance = OPENING_BALANCE;
  }

  private final Account[] accounts;

  public PlainAccounts(int count) {
    accounts = new Account[count];
    Arrays.setAll(accounts, number -> new Account());
  }

  @Override
  public void transfer(int from, int to, long amount) {
    accounts[from].balance -= amount;
    accounts[to].balance += amount;
  }

  @Override
  public long total(int first, int count) {
    long total = 0;
    for (int i = first; i < first + count; i++) {
      total += accounts[i].balance;
    }
    return total;
  }
}
