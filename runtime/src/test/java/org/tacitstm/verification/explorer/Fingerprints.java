package org.tacitstm.verification.explorer;

/** A map from 64-bit hashes to positive numbers, unboxed because it holds millions. */
final class Fingerprints {
  /** Each key is followed by its number, so that a look-up misses the cache once. */
  private long[] table = new long[512];

  private int size;

  /** Folds a value into a hash, with the finalizer of SplitMix64. */
  static long mix(long hash, long value) {
    long mixed = (hash + 0x632BE59BD9B4E019L) * 0x9E3779B97F4A7C15L + value;
    mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }

  int size() {
    return size;
  }

  /** Returns the key's number, or 0. */
  int get(long key) {
    return (int) table[indexOf(key) + 1];
  }

  void put(long key, int value) {
    int index = indexOf(key);
    size += table[index + 1] == 0 ? 1 : 0;
    table[index] = key;
    table[index + 1] = value;
    if (4 * size > table.length) {
      grow();
    }
  }

  private int indexOf(long key) {
    int index = 2 * (int) key & (table.length - 1);
    while (table[index + 1] != 0 && table[index] != key) {
      index = (index + 2) & (table.length - 1);
    }
    return index;
  }

  private void grow() {
    long[] old = table;
    table = new long[2 * old.length];
    size = 0;
    for (int i = 0; i < old.length; i += 2) {
      if (old[i + 1] != 0) {
        put(old[i], (int) old[i + 1]);
      }
    }
  }
}
