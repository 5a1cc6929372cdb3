package org.tacitstm.benchmarks.peer;

import org.tacitstm.benchmarks.structure.Accounts;
import org.tacitstm.benchmarks.structure.BatchMap;
import org.tacitstm.benchmarks.structure.KeySet;
import org.tacitstm.benchmarks.structure.LinkedSearchTree;
import org.tacitstm.benchmarks.structure.LinkedSet;
import org.tacitstm.benchmarks.structure.RedBlackTree;
import org.tacitstm.benchmarks.structure.SkipList;
import org.tacitstm.benchmarks.structure.Structures;

/** The workloads' data rebuilt from refs, since no other STM can use the JDK's maps. */
public class RefStructures<T, R> implements Structures {
  private final RefStm<T, R> stm;
  private final RefLinks<T, R> links;

  public RefStructures(RefStm<T, R> stm) {
    this.stm = stm;
    links = new RefLinks<>(stm);
  }

  @Override
  public final Accounts accounts(int count) {
    return new RefAccounts<>(stm, count);
  }

  @Override
  public final KeySet searchTree(int[] keys) {
    return set(new LinkedSearchTree<>(links), keys);
  }

  @Override
  public final KeySet skipList(int[] keys) {
    return set(new SkipList<>(links, keys.length), keys);
  }

  @Override
  public final KeySet redBlackTree(int[] keys) {
    return set(new RedBlackTree<>(links), keys);
  }

  @Override
  public BatchMap hashMap(Integer[] keys) {
    return map(new RefHashSet<>(stm, keys.length), keys);
  }

  @Override
  public BatchMap treeMap(Integer[] keys) {
    return map(new RedBlackTree<>(links), keys);
  }

  final BatchMap map(LinkedSet<T> set, Integer[] keys) {
    return Structures.filled(new RefSet<>(stm, set), keys);
  }

  private KeySet set(LinkedSet<T> set, int[] keys) {
    return Structures.filled(new RefSet<>(stm, set), keys);
  }
}
