package org.tacitstm.samples.bank;

/** Knows nothing of transactions. */
final class Account {
  static final class OverdraftException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OverdraftException(long shortfall) {
      super("Short by " + shortfall);
    }
  }

  private long balance;

  Account(long balance) {
    this.balance = balance;
  }

  long balance() {
    return balance;
  }

  void deposit(long amount) {
    balance += amount;
  }

  void withdraw(long amount) {
    if (amount > balance) {
      throw new OverdraftException(amount - balance);
    }
    balance -= amount;
  }
}
