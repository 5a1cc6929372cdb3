package org.tacitstm.benchmarks.structure;

import org.jspecify.annotations.Nullable;

/**
 * Nodes with a fixed key and numbered links, so that a structure is written once for plain memory
 * and for other STMs' refs.
 *
 * @param <T> the running transaction
 * @param <N> a node
 */
public interface Links<T, N> {
  N newNode(int key, int links);

  int key(N node);

  @Nullable N get(T transaction, N node, int link);

  void set(T transaction, N node, int link, @Nullable N target);
}
