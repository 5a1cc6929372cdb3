package org.tacitstm.benchmarks.peer;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.tacitstm.benchmarks.structure.Links;

/** A ref for each link. The first two are fields, so that a tree search loads no array. */
record RefLinks<T, R>(RefStm<T, R> stm) implements Links<T, RefLinks.Node> {
  private static final int FIELDS = 2;
  private static final Object[] NO_REFS = {};

  static final class Node {
    private final int key;
    private final Object first;
    private final @Nullable Object second;
    private final Object[] rest;

    private Node(RefStm<?, ?> stm, int key, int links) {
      this.key = key;
      first = stm.newRef(null);
      second = links > 1 ? stm.newRef(null) : null;
      rest = links > FIELDS ? new Object[links - FIELDS] : NO_REFS;
      for (int i = 0; i < rest.length; i++) {
        rest[i] = stm.newRef(null);
      }
    }
  }

  @Override
  public Node newNode(int key, int links) {
    return new Node(stm, key, links);
  }

  @Override
  public int key(Node node) {
    return node.key;
  }

  @Override
  public @Nullable Node get(T transaction, Node node, int link) {
    return (Node) stm.get(transaction, ref(node, link));
  }

  @Override
  public void set(T transaction, Node node, int link, @Nullable Node target) {
    stm.set(transaction, ref(node, link), target);
  }

  @SuppressWarnings("unchecked") // Every ref came from this STM.
  private R ref(Node node, int link) {
    if (link >= FIELDS) {
      return (R) node.rest[link - FIELDS];
    }
    return (R) requireNonNull(link == 0 ? node.first : node.second);
  }
}
