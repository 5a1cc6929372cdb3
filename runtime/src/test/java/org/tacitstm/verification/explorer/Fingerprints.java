package org.tacitstm.verification.explorer;

/** A map from 64-bit hashes to positive numbers, unboxed because it holds millions. */
final class Fingerprints {
  private long[] keys = new long[256];
  private int[] values = new int[256];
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
    return values[indexOf(key)];
  }

  void put(long key, int value) {
    int index = indexOf(key);
    size += values[index] == 0 ? 1 : 0;
    keys[index] = key;
    values[index] = value;
    if (2 * size > keys.length) {
      grow();
    }
  }

  private int indexOf(long key) {
    int index = (int) key & (keys.length - 1);
    while (values[index] != 0 && keys[index] != key) {
      index = (index + 1) & (keys.length - 1);
    }
    return index;
  }

  private void grow() {
    long[] oldKeys = keys;
    int[] oldValues = values;
    keys = new long[4 * oldKeys.length];
    values = new int[keys.length];
    size = 0;
    for (int i = 0; i < oldKeys.length; i++) {
      if (oldValues[i] != 0) {
        put(oldKeys[i], oldValues[i]);
      }
    }
  }
}
