package org.tacitstm.benchmarks.structure;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The unbalanced binary search tree of Brown and Ravi's experiments, as ordinary Java. */
public class SearchTree implements KeySet {
  static class Node {
    final int key;
    @Nullable Node left;
    @Nullable Node right;

    Node(int key) {
      this.key = key;
    }

    @Nullable Node toward(int sought) {
      return sought < key ? left : right;
    }

    void setToward(int sought, @Nullable Node child) {
      if (sought < key) {
        left = child;
      } else {
        right = child;
      }
    }
  }

  /** Stands above the root, so that every node has a parent. */
  final Node head = new Node(Integer.MAX_VALUE);

  @Override
  public boolean contains(int key) {
    Node node = head.left;
    while (node != null && node.key != key) {
      node = node.toward(key);
    }
    return node != null;
  }

  @Override
  public boolean add(int key) {
    Node parent = parentOf(key);
    if (parent.toward(key) != null) {
      return false;
    }
    parent.setToward(key, newNode(key));
    return true;
  }

  @Override
  public boolean remove(int key) {
    Node parent = parentOf(key);
    Node node = parent.toward(key);
    if (node == null) {
      return false;
    }
    parent.setToward(key, join(node.left, node.right));
    return true;
  }

  @Override
  public void audit(IntConsumer keys) {
    audit(head.left, -1, head.key, keys);
  }

  Node newNode(int key) {
    return new Node(key);
  }

  private static void audit(@Nullable Node node, int above, int below, IntConsumer keys) {
    if (node != null) {
      Invariant.require(above < node.key && node.key < below, "the tree is in order");
      keys.accept(node.key);
      audit(node.left, above, node.key, keys);
      audit(node.right, node.key, below, keys);
    }
  }

  private Node parentOf(int key) {
    Node parent = head;
    for (Node node = head.left; node != null && node.key != key; node = node.toward(key)) {
      parent = node;
    }
    return parent;
  }

  /** Makes one subtree of a removed node's two, with its successor on top. */
  private static @Nullable Node join(@Nullable Node left, @Nullable Node right) {
    if (left == null || right == null) {
      return left == null ? right : left;
    }
    Node parent = null;
    Node successor = right;
    for (Node next = right.left; next != null; next = next.left) {
      parent = successor;
      successor = next;
    }
    if (parent != null) {
      parent.left = successor.right;
      successor.right = right;
    }
    successor.left = left;
    return successor;
  }
}
