package org.tacitstm.jdbc.internal;

import org.tacitstm.annotation.Untracked;
import org.tacitstm.internal.transaction.Transactions;

/** What the adapters need of the thread's transaction, beyond what {@code Stm} offers. */
@Untracked
public final class CurrentTransaction {
  private CurrentTransaction() {}

  /** Runs an action, untracked, as part of undoing the innermost scope or one around it. */
  public static void onUndo(Runnable compensation) {
    Transactions.current().onUndo(compensation);
  }

  static void beforeEffect(String call) {
    Transactions.current().beforeEffect(call);
  }
}
