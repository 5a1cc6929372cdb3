package org.tacitstm.benchmarks.structure;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Links in ordinary memory. They need no transaction object, so this stands in for one. */
public enum PlainLinks implements Links<PlainLinks, PlainLinks.Node> {
  INSTANCE;

  /** A key and its links. */
  public static final class Node {
    private final int key;
    private final @Nullable Node[] links;

    private Node(int key, int links) {
      this.key = key;
      this.links = new Node[links];
    }
  }

  @Override
  public Node newNode(int key, int links) {
    return new Node(key, links);
  }

  @Override
  public int key(Node node) {
    return node.key;
  }

  @Override
  public @Nullable Node get(PlainLinks none, Node node, int link) {
    return node.links[link];
  }

  @Override
  public void set(PlainLinks none, Node node, int link, @Nullable Node target) {
    node.links[link] = target;
  }

  public static KeySet asKeySet(LinkedSet<PlainLinks> set) {
    return new KeySet() {
      @Override
      public boolean contains(int key) {
        return set.contains(INSTANCE, key);
      }

      @Override
      public boolean add(int key) {
        return set.add(INSTANCE, key);
      }

      @Override
      public boolean remove(int key) {
        return set.remove(INSTANCE, key);
      }

      @Override
      public void audit(IntConsumer keys) {
        set.audit(INSTANCE, keys);
      }
    };
  }
}
