package org.tacitstm.benchmarks.peer;

import java.util.function.IntConsumer;
import org.tacitstm.benchmarks.structure.BatchMap;
import org.tacitstm.benchmarks.structure.LinkedSet;
import scala.collection.immutable.TreeMap;
import scala.concurrent.stm.InTxn;
import scala.concurrent.stm.Ref;
import scala.concurrent.stm.TMap;
import scala.math.Ordering;

/** The maps that a ScalaSTM user has to hand: {@code TMap}, and a ref to an immutable tree map. */
public final class ScalaMaps extends RefStructures<InTxn, Ref<Object>> {
  public ScalaMaps() {
    super(new ScalaStm());
  }

  @Override
  public BatchMap hashMap(Integer[] keys) {
    return map(new HashTrie(TMap.empty()), keys);
  }

  @Override
  public BatchMap treeMap(Integer[] keys) {
    TreeMap<Object, Object> empty = new TreeMap<>(Ordering.Int$.MODULE$);
    return map(new ImmutableTree(new ScalaStm().newRef(empty)), keys);
  }

  private record HashTrie(TMap<Integer, Integer> map) implements LinkedSet<InTxn> {
    @Override
    public boolean contains(InTxn transaction, int key) {
      return map.contains(key, transaction);
    }

    @Override
    public boolean add(InTxn transaction, int key) {
      return !contains(transaction, key) && map.put(key, key, transaction).isEmpty();
    }

    @Override
    public boolean remove(InTxn transaction, int key) {
      return map.remove(key, transaction).isDefined();
    }

    @Override
    public void audit(InTxn transaction, IntConsumer keys) {
      map.foreach(
          entry -> {
            keys.accept(entry._1());
            return entry;
          },
          transaction);
    }
  }

  private record ImmutableTree(Ref<Object> ref) implements LinkedSet<InTxn> {
    @Override
    public boolean contains(InTxn transaction, int key) {
      return tree(transaction).contains(key);
    }

    @Override
    public boolean add(InTxn transaction, int key) {
      TreeMap<Object, Object> tree = tree(transaction);
      boolean absent = !tree.contains(key);
      if (absent) {
        ref.set(tree.updated(key, key), transaction);
      }
      return absent;
    }

    @Override
    public boolean remove(InTxn transaction, int key) {
      TreeMap<Object, Object> tree = tree(transaction);
      boolean present = tree.contains(key);
      if (present) {
        ref.set(tree.removed(key), transaction);
      }
      return present;
    }

    @Override
    public void audit(InTxn transaction, IntConsumer keys) {
      for (var each = tree(transaction).keysIterator(); each.hasNext(); ) {
        keys.accept((Integer) each.next());
      }
    }

    @SuppressWarnings("unchecked") // The ref holds nothing else.
    private TreeMap<Object, Object> tree(InTxn transaction) {
      return (TreeMap<Object, Object>) ref.get(transaction);
    }
  }
}
