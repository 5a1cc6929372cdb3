package org.tacitstm.benchmarks.structure;

import org.jspecify.annotations.Nullable;

/** {@link SearchTree}, read for read and write for write, for STMs that need refs. */
public final class LinkedSearchTree<T, N> extends LinkedTree<T, N> {
  public LinkedSearchTree(Links<T, N> links) {
    super(links, 2);
  }

  @Override
  public boolean add(T transaction, int key) {
    N parent = parentOfKey(transaction, key);
    if (toward(transaction, parent, key) != null) {
      return false;
    }
    links.set(transaction, parent, sideOf(parent, key), links.newNode(key, 2));
    return true;
  }

  @Override
  public boolean remove(T transaction, int key) {
    N parent = parentOfKey(transaction, key);
    N node = toward(transaction, parent, key);
    if (node == null) {
      return false;
    }
    links.set(transaction, parent, sideOf(parent, key), joinChildren(transaction, node));
    return true;
  }

  private @Nullable N joinChildren(T transaction, N node) {
    N left = links.get(transaction, node, LEFT);
    N right = links.get(transaction, node, RIGHT);
    if (left == null || right == null) {
      return left == null ? right : left;
    }
    N parent = null;
    N successor = right;
    for (N next = links.get(transaction, right, LEFT);
        next != null;
        next = links.get(transaction, next, LEFT)) {
      parent = successor;
      successor = next;
    }
    if (parent != null) {
      links.set(transaction, parent, LEFT, links.get(transaction, successor, RIGHT));
      links.set(transaction, successor, RIGHT, right);
    }
    links.set(transaction, successor, LEFT, left);
    return successor;
  }
}
