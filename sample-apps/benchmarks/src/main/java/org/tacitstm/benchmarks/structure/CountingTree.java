package org.tacitstm.benchmarks.structure;

import org.jspecify.annotations.Nullable;

/** A {@link SearchTree} with a value for each key, and Brown and Ravi's RangeIncrement. */
public final class CountingTree extends SearchTree {
  private static final class Entry extends Node {
    int value;

    Entry(int key) {
      super(key);
    }
  }

  /** Adds one to the value of each key from low to high, and returns how many there are. */
  public int incrementRange(int low, int high) {
    return increment(head.left, low, high);
  }

  public long sumOfValues() {
    return sum(head.left);
  }

  @Override
  Node newNode(int key) {
    return new Entry(key);
  }

  private static int increment(@Nullable Node node, int low, int high) {
    if (node == null) {
      return 0;
    }
    int count = node.key > low ? increment(node.left, low, high) : 0;
    if (low <= node.key && node.key <= high) {
      ((Entry) node).value++;
      count++;
    }
    return node.key < high ? count + increment(node.right, low, high) : count;
  }

  private static long sum(@Nullable Node node) {
    return node == null ? 0 : ((Entry) node).value + sum(node.left) + sum(node.right);
  }
}
