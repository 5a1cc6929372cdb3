package org.tacitstm.benchmarks.structure;

import java.util.function.IntConsumer;

/** The operations of a {@link KeySet}, as parts of a transaction that the caller runs. */
public interface LinkedSet<T> {
  boolean contains(T transaction, int key);

  boolean add(T transaction, int key);

  boolean remove(T transaction, int key);

  void audit(T transaction, IntConsumer keys);
}
