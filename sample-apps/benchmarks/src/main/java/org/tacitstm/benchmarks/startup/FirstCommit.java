package org.tacitstm.benchmarks.startup;

import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** The program whose start-up is timed. It prints a line when its first transfer is done. */
public final class FirstCommit {
  static final String TRANSACTIONAL = "transactional";

  private long checking = 100;
  private long savings;

  private FirstCommit() {}

  @Atomic
  private long save(long amount) {
    checking -= amount;
    savings += amount;
    return checking + savings;
  }

  public static void main(String[] arguments) {
    System.out.println(new FirstCommit().save(10));
    if (arguments[0].equals(TRANSACTIONAL) && Stm.statistics().commits() == 0) {
      throw new IllegalStateException("The transfer was not a transaction");
    }
  }
}
