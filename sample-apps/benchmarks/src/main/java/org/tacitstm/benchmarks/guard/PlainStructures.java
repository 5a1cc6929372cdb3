package org.tacitstm.benchmarks.guard;

import java.util.HashMap;
import java.util.TreeMap;
import org.tacitstm.benchmarks.structure.Accounts;
import org.tacitstm.benchmarks.structure.BatchMap;
import org.tacitstm.benchmarks.structure.KeySet;
import org.tacitstm.benchmarks.structure.PlainAccounts;
import org.tacitstm.benchmarks.structure.PlainLinks;
import org.tacitstm.benchmarks.structure.PlainMap;
import org.tacitstm.benchmarks.structure.RedBlackTree;
import org.tacitstm.benchmarks.structure.SearchTree;
import org.tacitstm.benchmarks.structure.SkipList;
import org.tacitstm.benchmarks.structure.Structures;

/** Sequential code with no synchronization. Subclasses put a guard around the very same code. */
public class PlainStructures implements Structures {
  Accounts guard(Accounts accounts) {
    return accounts;
  }

  KeySet guard(KeySet set) {
    return set;
  }

  BatchMap guard(BatchMap map) {
    return map;
  }

  @Override
  public final Accounts accounts(int count) {
    return guard(new PlainAccounts(count));
  }

  @Override
  public final KeySet searchTree(int[] keys) {
    return guard(Structures.filled(new SearchTree(), keys));
  }

  @Override
  public final KeySet skipList(int[] keys) {
    KeySet list = PlainLinks.asKeySet(new SkipList<>(PlainLinks.INSTANCE, keys.length));
    return guard(Structures.filled(list, keys));
  }

  @Override
  public final KeySet redBlackTree(int[] keys) {
    KeySet tree = PlainLinks.asKeySet(new RedBlackTree<>(PlainLinks.INSTANCE));
    return guard(Structures.filled(tree, keys));
  }

  @Override
  public final BatchMap hashMap(Integer[] keys) {
    return guard(Structures.filled(new PlainMap(new HashMap<>()), keys));
  }

  @Override
  public final BatchMap treeMap(Integer[] keys) {
    return guard(Structures.filled(new PlainMap(new TreeMap<>()), keys));
  }
}
