package org.tacitstm.internal.log;

/** Decides when a log grows and shrinks, so that one huge transaction is not paid for for ever. */
final class Capacity {
  /** Room for this many entries is never given up. */
  static final int ALWAYS_KEPT = 1 << 10;

  /** Room for more than this many entries is given up as soon as the transaction ends. */
  private static final int NEVER_KEPT = 1 << 16;

  private static final int SPARSE_USES_TOLERATED = 1 << 12;
  private static final int INITIAL = 8;
  private static final int LARGEST = 1 << 30;

  private int sparseUses;

  static int grown(int length) {
    if (length >= LARGEST) {
      throw new OutOfMemoryError("a transaction's log cannot grow beyond " + length + " words");
    }
    return Math.max(INITIAL, 2 * length);
  }

  /** Notes a use of a log that is larger than {@link #ALWAYS_KEPT}; true if it should shrink. */
  boolean isExcessive(int entries, int used) {
    sparseUses = used > entries / 8 ? 0 : sparseUses + 1;
    if (entries <= NEVER_KEPT && sparseUses < SPARSE_USES_TOLERATED) {
      return false;
    }
    sparseUses = 0;
    return true;
  }
}
