package org.tacitstm.benchmarks.structure;

/** Numbered bank accounts. Each method is one transaction. */
public interface Accounts {
  long OPENING_BALANCE = 1_000;

  void transfer(int from, int to, long amount);

  /** Adds one to each of {@code count} accounts, after that many rounds of arithmetic for each. */
  void creditEach(int first, int count, int rounds);

  long total(int first, int count);

  /** Returns one, since no shift below maps a non-zero number to zero; the JIT cannot know that. */
  static int creditAfter(int rounds, int account) {
    long mixed = account + 1L;
    for (int round = 0; round < rounds; round++) {
      mixed ^= mixed << 13;
      mixed ^= mixed >>> 7;
      mixed ^= mixed << 17;
    }
    return mixed == 0 ? 0 : 1;
  }
}
