package org.tacitstm.benchmarks.peer;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.tacitstm.benchmarks.structure.Invariant;
import org.tacitstm.benchmarks.structure.LinkedSet;

/**
 * The hash table that suits refs best: one ref for each bucket, holding an immutable chain. It is
 * as large as the {@code HashMap}'s table, but never grows and keeps no size to conflict on.
 */
final class RefHashSet<T, R> implements LinkedSet<T> {
  private record Chain(int key, @Nullable Chain next) {}

  private final RefStm<T, R> stm;
  private final R[] buckets;

  @SuppressWarnings("unchecked") // The array never leaves this class.
  RefHashSet(RefStm<T, R> stm, int expectedSize) {
    this.stm = stm;
    buckets = (R[]) new Object[Integer.highestOneBit(expectedSize * 4 / 3) * 2];
    Arrays.setAll(buckets, index -> stm.newRef(null));
  }

  @Override
  public boolean contains(T transaction, int key) {
    return holds(chain(transaction, key), key);
  }

  @Override
  public boolean add(T transaction, int key) {
    Chain chain = chain(transaction, key);
    if (holds(chain, key)) {
      return false;
    }
    stm.set(transaction, buckets[index(key)], new Chain(key, chain));
    return true;
  }

  @Override
  public boolean remove(T transaction, int key) {
    Chain chain = chain(transaction, key);
    if (!holds(chain, key)) {
      return false;
    }
    Chain others = null;
    for (; chain != null; chain = chain.next) {
      others = chain.key == key ? others : new Chain(chain.key, others);
    }
    stm.set(transaction, buckets[index(key)], others);
    return true;
  }

  @Override
  public void audit(T transaction, IntConsumer keys) {
    for (int i = 0; i < buckets.length; i++) {
      for (Chain at = (Chain) stm.get(transaction, buckets[i]); at != null; at = at.next) {
        Invariant.requireEqual(index(at.key), i, "a key's bucket");
        keys.accept(at.key);
      }
    }
  }

  private @Nullable Chain chain(T transaction, int key) {
    return (Chain) stm.get(transaction, buckets[index(key)]);
  }

  private int index(int key) {
    return (key ^ (key >>> 16)) & (buckets.length - 1);
  }

  private static boolean holds(@Nullable Chain chain, int key) {
    while (chain != null && chain.key != key) {
      chain = chain.next;
    }
    return chain != null;
  }
}
