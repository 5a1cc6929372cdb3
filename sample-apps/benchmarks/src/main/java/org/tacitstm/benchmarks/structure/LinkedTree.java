package org.tacitstm.benchmarks.structure;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** What the binary search trees over {@link Links} share: the search and the audit of order. */
public abstract class LinkedTree<T, N> implements LinkedSet<T> {
  static final int LEFT = 0;
  static final int RIGHT = 1;

  final Links<T, N> links;

  /** Has the root on its left, so that every node has a parent. */
  final N head;

  LinkedTree(Links<T, N> links, int linksPerNode) {
    this.links = links;
    head = links.newNode(Integer.MAX_VALUE, linksPerNode);
  }

  @Override
  public final boolean contains(T transaction, int key) {
    N node = links.get(transaction, head, LEFT);
    while (node != null && links.key(node) != key) {
      node = toward(transaction, node, key);
    }
    return node != null;
  }

  @Override
  public void audit(T transaction, IntConsumer keys) {
    auditOrder(transaction, links.get(transaction, head, LEFT), -1, Integer.MAX_VALUE, keys);
  }

  /** Finds the node below which the key is, or belongs. */
  final N parentOfKey(T transaction, int key) {
    N parent = head;
    N node = links.get(transaction, head, LEFT);
    while (node != null && links.key(node) != key) {
      parent = node;
      node = toward(transaction, node, key);
    }
    return parent;
  }

  final @Nullable N toward(T transaction, N node, int key) {
    return links.get(transaction, node, sideOf(node, key));
  }

  final int sideOf(N node, int key) {
    return key < links.key(node) ? LEFT : RIGHT;
  }

  private void auditOrder(T transaction, @Nullable N node, int above, int below, IntConsumer keys) {
    if (node != null) {
      int key = links.key(node);
      Invariant.require(above < key && key < below, "the tree is in order");
      keys.accept(key);
      auditOrder(transaction, links.get(transaction, node, LEFT), above, key, keys);
      auditOrder(transaction, links.get(transaction, node, RIGHT), key, below, keys);
    }
  }
}
