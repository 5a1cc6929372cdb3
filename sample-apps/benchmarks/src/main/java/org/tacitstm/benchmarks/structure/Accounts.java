package org.tacitstm.benchmarks.structure;

/** Numbered bank accounts. Each method is one transaction. */
public interface Accounts {
  long OPENING_BALANCE = 1_000;

  void transfer(int from, int to, long amount);

  /** Adds one to each of {@code count} accounts. */
  void creditEach(int first, int count);

  long total(int first, int count);
}
