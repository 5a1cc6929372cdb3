package org.tacitstm.internal.log;

import org.tacitstm.internal.memory.Headers;

/** The entries of a log that repeat an earlier one. */
final class Repeats {
  /** A shorter log is not searched for repeats, so that most transactions never pay for that. */
  static final int FEWEST_ENTRIES = 1 << 15;

  private static final long SPREAD = 0x9E3779B97F4A7C15L;
  private static final int FREE = 0;

  private final boolean[] repeated;
  private int count;

  /** Compares locations, and ignores their values. */
  Repeats(LocationLog log) {
    this(log, 0, log.size());
  }

  /** The same for a part of a log, whose entries are then counted from its start. */
  Repeats(LocationLog log, int start, int end) {
    repeated = new boolean[end - start];
    int[] firsts = newTable();
    for (int entry = 0; entry < repeated.length; entry++) {
      Object base = log.base(start + entry);
      long offset = log.offset(start + entry);
      int bucket = bucketOf(Headers.hashOf(base) + offset * SPREAD, firsts);
      while (firsts[bucket] != FREE
          && (log.base(start + firsts[bucket] - 1) != base
              || log.offset(start + firsts[bucket] - 1) != offset)) {
        bucket = (bucket + 1) & (firsts.length - 1);
      }
      note(entry, firsts, bucket);
    }
  }

  Repeats(long[] values) {
    repeated = new boolean[values.length];
    int[] firsts = newTable();
    for (int entry = 0; entry < repeated.length; entry++) {
      int bucket = bucketOf(values[entry], firsts);
      while (firsts[bucket] != FREE && values[firsts[bucket] - 1] != values[entry]) {
        bucket = (bucket + 1) & (firsts.length - 1);
      }
      note(entry, firsts, bucket);
    }
  }

  boolean contains(int entry) {
    return repeated[entry];
  }

  /** Tells whether dropping them frees so much room that the search is paid for by the next. */
  boolean areMost() {
    return count > repeated.length / 2;
  }

  /** Open addressing, at most half full. A bucket holds an entry's number plus one. */
  private int[] newTable() {
    return new int[Integer.highestOneBit(Math.min(Math.max(repeated.length - 1, 1), 1 << 28)) << 2];
  }

  private void note(int entry, int[] firsts, int bucket) {
    if (firsts[bucket] == FREE) {
      firsts[bucket] = entry + 1;
    } else {
      repeated[entry] = true;
      count++;
    }
  }

  private static int bucketOf(long key, int[] table) {
    return (int) ((key * SPREAD) >>> Long.numberOfLeadingZeros(table.length - 1L));
  }
}
