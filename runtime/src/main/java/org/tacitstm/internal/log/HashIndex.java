package org.tacitstm.internal.log;

import java.util.Arrays;
import jdk.internal.vm.annotation.ForceInline;

/**
 * Finds the entries of a log by hash. Entries are indexed in order and dropped in reverse order, so
 * each bucket is a chain from its newest entry, and dropping one only pops a chain.
 */
final class HashIndex {
  static final int NONE = -1;

  private static final int[] EMPTY = {};

  private int[] newestInBucket = EMPTY;
  private int[] older = EMPTY;
  private int[] hashes = EMPTY;
  private int size;
  private final Capacity capacity = new Capacity();

  int size() {
    return size;
  }

  /** Returns the newest entry that may have this hash. The index must not be empty. */
  int first(int hash) {
    return newestInBucket[hash & (newestInBucket.length - 1)];
  }

  int next(int entry) {
    return older[entry];
  }

  /** Indexes the next entry of the log. */
  void add(int hash) {
    if (size == hashes.length) {
      grow();
    }
    int bucket = hash & (newestInBucket.length - 1);
    hashes[size] = hash;
    older[size] = newestInBucket[bucket];
    newestInBucket[bucket] = size++;
  }

  void truncate(int newSize) {
    while (size > newSize) {
      size--;
      newestInBucket[hashes[size] & (newestInBucket.length - 1)] = older[size];
    }
  }

  @ForceInline
  void clear() {
    if (size != 0) {
      discard();
    }
  }

  private void discard() {
    if (capacity.isWornOut(hashes.length)) {
      newestInBucket = EMPTY;
      older = EMPTY;
      hashes = EMPTY;
      size = 0;
    } else {
      truncate(0);
    }
  }

  // Builds aside and then swaps, so that running out of memory or stack changes nothing.
  private void grow() {
    int length = capacity.grown(hashes.length);
    int[] grownHashes = Arrays.copyOf(hashes, length);
    int[] grownOlder = new int[length];
    int[] buckets = new int[length];
    Arrays.fill(buckets, NONE);
    for (int entry = 0; entry < size; entry++) {
      int bucket = grownHashes[entry] & (buckets.length - 1);
      grownOlder[entry] = buckets[bucket];
      buckets[bucket] = entry;
    }
    hashes = grownHashes;
    older = grownOlder;
    newestInBucket = buckets;
  }
}
