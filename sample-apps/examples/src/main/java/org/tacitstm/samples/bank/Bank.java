package org.tacitstm.samples.bank;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tacitstm.annotation.Atomic;

/** Ordinary fields and collections, with no lock. */
final class Bank {
  record Transfer(String from, String to, long amount) {}

  private final Map<String, Account> accounts = new HashMap<>();
  private final List<Transfer> ledger = new ArrayList<>();

  Bank(List<String> owners, long openingBalance) {
    owners.forEach(owner -> accounts.put(owner, new Account(openingBalance)));
  }

  @Atomic
  void transfer(String from, String to, long amount) {
    account(to).deposit(amount);
    account(from).withdraw(amount); // May throw: the deposit is then undone.
    ledger.add(new Transfer(from, to, amount));
  }

  @Atomic
  long total() {
    return accounts.values().stream().mapToLong(Account::balance).sum();
  }

  Account account(String owner) {
    return requireNonNull(accounts.get(owner), owner);
  }

  List<Transfer> ledger() {
    return ledger;
  }
}
