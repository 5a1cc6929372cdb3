package org.tacitstm.benchmarks.structure;

import java.util.function.IntConsumer;

/** A set of keys that are not negative. Each method is one transaction. */
public interface KeySet {
  boolean contains(int key);

  boolean add(int key);

  boolean remove(int key);

  /**
   * Shows every key once the threads have stopped.
   *
   * @throws IllegalStateException if the structure's own rules are broken
   */
  void audit(IntConsumer keys);
}
