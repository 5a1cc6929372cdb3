package org.tacitstm.internal.transaction;

import jdk.internal.vm.annotation.ForceInline;

/** The JVM's engine, as a constant to the JIT, and each thread's transaction. */
public final class Transactions {
  public static final Engine ENGINE = InstalledEngine.get();

  private static final ThreadLocal<Transaction> CURRENT =
      new ThreadLocal<>() {
        @Override
        protected Transaction initialValue() {
          return new Transaction(ENGINE);
        }
      };

  private Transactions() {}

  /** Returns the thread's descriptor, whether or not a transaction is active on it. */
  @ForceInline
  public static Transaction current() {
    return CURRENT.get();
  }

  /** Returns the thread's transaction, for an operation that needs one. */
  public static Transaction active(String operation) {
    Transaction transaction = current();
    if (!transaction.isActive()) {
      throw new IllegalStateException(operation + " was called outside a transaction");
    }
    return transaction;
  }

  static void setCurrent(Transaction transaction) {
    CURRENT.set(transaction);
  }
}
