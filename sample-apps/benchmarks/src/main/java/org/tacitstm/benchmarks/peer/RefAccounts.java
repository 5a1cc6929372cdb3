package org.tacitstm.benchmarks.peer;

import java.util.Arrays;
import org.tacitstm.benchmarks.peer.RefStm.Access;
import org.tacitstm.benchmarks.structure.Accounts;

/** A ref for each balance. */
final class RefAccounts<T, R> implements Accounts {
  private final RefStm<T, R> stm;
  private final R[] balances;

  @SuppressWarnings("unchecked") // The array never leaves this class.
  RefAccounts(RefStm<T, R> stm, int count) {
    this.stm = stm;
    balances = (R[]) new Object[count];
    Arrays.setAll(balances, number -> stm.newLong(OPENING_BALANCE));
  }

  @Override
  public void transfer(int from, int to, long amount) {
    stm.atomically(
        Access.OVERWRITE,
        transaction -> {
          add(transaction, balances[from], -amount);
          add(transaction, balances[to], amount);
          return true;
        });
  }

  @Override
  public long total(int first, int count) {
    return stm.atomically(
        Access.LONG_READ,
        transaction -> {
          long total = 0;
          for (int i = first; i < first + count; i++) {
            total += stm.getLong(transaction, balances[i]);
          }
          return total;
        });
  }

  private void add(T transaction, R balance, long amount) {
    stm.setLong(transaction, balance, stm.getLong(transaction, balance) + amount);
  }
}
