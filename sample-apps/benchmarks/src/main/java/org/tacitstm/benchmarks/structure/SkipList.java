package org.tacitstm.benchmarks.structure;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A skip list. A node's height comes from its key's hash, so every contender has the same list. */
public final class SkipList<T, N> implements LinkedSet<T> {
  private final Links<T, N> links;
  private final int levels;
  private final N head;

  public SkipList(Links<T, N> links, int expectedSize) {
    this.links = links;
    levels = Integer.SIZE - Integer.numberOfLeadingZeros(expectedSize);
    head = links.newNode(-1, levels);
  }

  @Override
  public boolean contains(T transaction, int key) {
    N before = head;
    for (int level = levels - 1; level >= 0; level--) {
      before = lastBelow(transaction, before, level, key);
      if (holds(links.get(transaction, before, level), key)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean add(T transaction, int key) {
    return insert(transaction, head, levels - 1, key) != null;
  }

  @Override
  public boolean remove(T transaction, int key) {
    boolean found = false;
    N before = head;
    for (int level = levels - 1; level >= 0; level--) {
      before = lastBelow(transaction, before, level, key);
      N node = links.get(transaction, before, level);
      if (node != null && links.key(node) == key) {
        links.set(transaction, before, level, links.get(transaction, node, level));
        found = true;
      }
    }
    return found;
  }

  @Override
  public void audit(T transaction, IntConsumer keys) {
    for (int level = 0; level < levels; level++) {
      N before = head;
      int previousKey = -1;
      for (N node = links.get(transaction, head, 0);
          node != null;
          node = links.get(transaction, node, 0)) {
        int key = links.key(node);
        Invariant.require(key > previousKey, "the list is in order");
        previousKey = key;
        if (level == 0) {
          keys.accept(key);
        }
        if (level < height(key)) {
          Invariant.require(node.equals(links.get(transaction, before, level)), "levels agree");
          before = node;
        }
      }
      Invariant.require(links.get(transaction, before, level) == null, "levels end together");
    }
  }

  /** Descends, then links the new node on the way back up. Returns null if the key is there. */
  private @Nullable N insert(T transaction, N start, int level, int key) {
    N before = lastBelow(transaction, start, level, key);
    N after = links.get(transaction, before, level);
    if (holds(after, key)) {
      return null;
    }
    N node =
        level == 0 ? links.newNode(key, height(key)) : insert(transaction, before, level - 1, key);
    if (node != null && level < height(key)) {
      links.set(transaction, node, level, after);
      links.set(transaction, before, level, node);
    }
    return node;
  }

  private N lastBelow(T transaction, N start, int level, int key) {
    N before = start;
    for (N next = links.get(transaction, before, level);
        next != null && links.key(next) < key;
        next = links.get(transaction, before, level)) {
      before = next;
    }
    return before;
  }

  private boolean holds(@Nullable N node, int key) {
    return node != null && links.key(node) == key;
  }

  private int height(int key) {
    return Math.min(levels, 1 + Integer.numberOfLeadingZeros((key + 1) * 0x9E3779B9));
  }
}
