package org.tacitstm.benchmarks.structure;

/** Makes the data of the workloads, each holding the given keys, for one way to synchronize. */
public interface Structures {
  Accounts accounts(int count);

  KeySet searchTree(int[] keys);

  KeySet skipList(int[] keys);

  KeySet redBlackTree(int[] keys);

  BatchMap hashMap(Integer[] keys);

  BatchMap treeMap(Integer[] keys);

  static KeySet filled(KeySet set, int[] keys) {
    for (int key : keys) {
      set.add(key);
    }
    return set;
  }

  static BatchMap filled(BatchMap map, Integer[] keys) {
    for (Integer key : keys) {
      map.apply(BatchMap.PUT_IF_ABSENT, key, key, key, key);
    }
    return map;
  }
}
