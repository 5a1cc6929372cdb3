package org.tacitstm.benchmarks.structure;

/** Numbered bank accounts. Each method is one transaction. */
public interface Accounts {
  long OPENING_BALANCE = 1_000;

  void transfer(int from, int to, long amount);

  long total(int first, int count);
}
