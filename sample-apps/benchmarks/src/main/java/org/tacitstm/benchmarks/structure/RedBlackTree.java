package org.tacitstm.benchmarks.structure;

import static java.util.Objects.requireNonNull;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A red-black tree with parent links. Unlike {@code TreeMap} it keeps no size, on which all updates
 * would conflict, and it writes a colour only to change it.
 */
public final class RedBlackTree<T, N> extends LinkedTree<T, N> {
  private static final int PARENT = 2;

  /** Points at the node itself if it is black, so that a new node is red. */
  private static final int BLACK = 3;

  private static final int LINKS = 4;

  public RedBlackTree(Links<T, N> links) {
    super(links, LINKS);
  }

  @Override
  public boolean add(T transaction, int key) {
    N parent = parentOfKey(transaction, key);
    if (toward(transaction, parent, key) != null) {
      return false;
    }
    N node = links.newNode(key, LINKS);
    attach(transaction, parent, sideOf(parent, key), node);
    separateReds(transaction, node);
    return true;
  }

  @Override
  public boolean remove(T transaction, int key) {
    N parent = parentOfKey(transaction, key);
    N node = toward(transaction, parent, key);
    if (node == null) {
      return false;
    }
    N left = links.get(transaction, node, LEFT);
    N right = links.get(transaction, node, RIGHT);
    int side = sideOf(parent, key);
    if (left == null || right == null) {
      attach(transaction, parent, side, left == null ? right : left);
      if (!isRed(transaction, node)) {
        restoreBlack(transaction, parent, side);
      }
    } else {
      promoteSuccessor(transaction, parent, node, left, right);
    }
    return true;
  }

  @Override
  public void audit(T transaction, IntConsumer keys) {
    super.audit(transaction, keys);
    blackHeight(transaction, head, LEFT);
  }

  private void promoteSuccessor(T transaction, N parent, N node, N left, N right) {
    int key = links.key(node);
    N successor = right;
    for (N next = right; next != null; next = links.get(transaction, next, LEFT)) {
      successor = next;
    }
    boolean isChild = successor.equals(right);
    N aboveGap = isChild ? successor : parent(transaction, successor);
    if (!isChild) {
      attach(transaction, aboveGap, LEFT, links.get(transaction, successor, RIGHT));
      attach(transaction, successor, RIGHT, right);
    }
    attach(transaction, successor, LEFT, left);
    attach(transaction, parent, sideOf(parent, key), successor);
    boolean lostBlack = !isRed(transaction, successor);
    paint(transaction, successor, isRed(transaction, node));
    if (lostBlack) {
      restoreBlack(transaction, aboveGap, isChild ? RIGHT : LEFT);
    }
  }

  /** Mends a red node that may have a red parent. */
  private void separateReds(T transaction, N node) {
    N parent = parent(transaction, node);
    if (parent.equals(head)) {
      paint(transaction, node, false);
      return;
    }
    if (!isRed(transaction, parent)) {
      return;
    }
    N grandparent = parent(transaction, parent);
    int side = sideOf(grandparent, links.key(parent));
    N uncle = links.get(transaction, grandparent, opposite(side));
    paint(transaction, grandparent, true);
    if (uncle != null && isRed(transaction, uncle)) {
      paint(transaction, parent, false);
      paint(transaction, uncle, false);
      separateReds(transaction, grandparent);
      return;
    }
    if (sideOf(parent, links.key(node)) != side) {
      lift(transaction, parent, opposite(side));
    }
    paint(transaction, lift(transaction, grandparent, side), false);
  }

  /** Mends a subtree, on one side of a parent, that is one black node short. */
  private void restoreBlack(T transaction, N parent, int side) {
    N node = links.get(transaction, parent, side);
    if (node != null && isRed(transaction, node)) {
      paint(transaction, node, false);
      return;
    }
    if (parent.equals(head)) {
      return;
    }
    int farSide = opposite(side);
    if (isRed(transaction, child(transaction, parent, farSide))) {
      paint(transaction, lift(transaction, parent, farSide), false);
      paint(transaction, parent, true);
    }
    N sibling = child(transaction, parent, farSide);
    if (isRed(transaction, links.get(transaction, sibling, farSide))) {
      paint(transaction, child(transaction, sibling, farSide), false);
    } else if (isRed(transaction, links.get(transaction, sibling, side))) {
      lift(transaction, sibling, side);
    } else {
      paint(transaction, sibling, true);
      N grandparent = parent(transaction, parent);
      restoreBlack(transaction, grandparent, sideOf(grandparent, links.key(parent)));
      return;
    }
    paint(transaction, lift(transaction, parent, farSide), isRed(transaction, parent));
    paint(transaction, parent, false);
  }

  /** Rotates the child on one side into the node's place, and returns it. */
  private N lift(T transaction, N node, int side) {
    N parent = parent(transaction, node);
    N lifted = child(transaction, node, side);
    attach(transaction, node, side, links.get(transaction, lifted, opposite(side)));
    attach(transaction, lifted, opposite(side), node);
    attach(transaction, parent, sideOf(parent, links.key(node)), lifted);
    return lifted;
  }

  private void attach(T transaction, N parent, int side, @Nullable N child) {
    links.set(transaction, parent, side, child);
    if (child != null) {
      links.set(transaction, child, PARENT, parent);
    }
  }

  private int blackHeight(T transaction, N parent, int side) {
    N node = links.get(transaction, parent, side);
    if (node == null) {
      return 0;
    }
    boolean red = isRed(transaction, node);
    Invariant.require(parent.equals(parent(transaction, node)), "a node links to its parent");
    Invariant.require(!red || !isRed(transaction, parent), "a red node has a black parent");
    int height = blackHeight(transaction, node, LEFT);
    Invariant.requireEqual(height, blackHeight(transaction, node, RIGHT), "a black height");
    return red ? height : height + 1;
  }

  private boolean isRed(T transaction, @Nullable N node) {
    return node != null && links.get(transaction, node, BLACK) == null;
  }

  private void paint(T transaction, N node, boolean red) {
    if (isRed(transaction, node) != red) {
      links.set(transaction, node, BLACK, red ? null : node);
    }
  }

  private N parent(T transaction, N node) {
    return requireNonNull(links.get(transaction, node, PARENT));
  }

  private N child(T transaction, N node, int side) {
    return requireNonNull(links.get(transaction, node, side));
  }

  private static int opposite(int side) {
    return LEFT + RIGHT - side;
  }
}
