package org.tacitstm.jdbc.internal;

import org.tacitstm.annotation.Untracked;
import org.tacitstm.internal.link.Installation;
import org.tacitstm.internal.transaction.Transaction;
import org.tacitstm.internal.transaction.Transactions;

/** What the adapters need of the thread's transaction, beyond what {@code Stm} offers. */
@Untracked
public final class CurrentTransaction {
  private CurrentTransaction() {}

  /** Runs an action, untracked, as part of undoing the innermost scope or one around it. */
  public static void onUndo(Runnable compensation) {
    Transactions.current().onUndo(compensation);
  }

  /** Runs code once, outside the transaction, whose rollback will not undo the code's work. */
  public static void runApart(String call, Runnable code) {
    Transaction transaction = Transactions.current();
    transaction.runApart(
        call, code, () -> Installation.linker().noteKeptWrites(call, transaction.attempt()));
  }

  static void beforeEffect(String call) {
    Transactions.current().beforeEffect(call);
  }
}
