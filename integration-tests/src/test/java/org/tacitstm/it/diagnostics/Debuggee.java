package org.tacitstm.it.diagnostics;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** The program that {@link DebuggerIT} stops. */
final class Debuggee {
  private final List<String> ledger = new ArrayList<>();
  long balance = 100;

  public static void main(String[] arguments) {
    Debuggee account = new Debuggee();
    account.withdraw("rent", 30);
    try {
      Stm.atomic(() -> account.withdraw("yacht", 900));
    } catch (IllegalStateException overdrawn) {
      System.out.println(account.balance + " " + account.ledger);
    }
  }

  @Atomic
  long withdraw(String purpose, long amount) {
    long fee = amount / 10;
    balance -= amount + fee;
    record(purpose);
    if (balance < 0) {
      throw new IllegalStateException("overdrawn");
    }
    return balance;
  }

  private void record(String purpose) {
    String entry = "for " + purpose;
    ledger.add(entry);
  }
}
