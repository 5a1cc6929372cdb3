package org.tacitstm.benchmarks.structure;

import java.util.Map;
import java.util.function.IntConsumer;

/** Batches on one of the JDK's own maps. */
public final class PlainMap implements BatchMap, BatchMap.Operation {
  private final Map<Integer, Integer> map;

  public PlainMap(Map<Integer, Integer> map) {
    this.map = map;
  }

  @Override
  public int apply(int kinds, Integer first, Integer second, Integer third, Integer fourth) {
    return BatchMap.applyEach(this, kinds, first, second, third, fourth);
  }

  @Override
  public boolean succeeds(int kind, Integer key) {
    return switch (kind) {
      case GET -> map.get(key) != null;
      case PUT_IF_ABSENT -> map.putIfAbsent(key, key) == null;
      default -> map.remove(key) != null;
    };
  }

  @Override
  public void audit(IntConsumer keys) {
    int entries = 0;
    for (Integer key : map.keySet()) {
      Invariant.require(key.equals(map.get(key)), "a look-up finds each entry");
      keys.accept(key);
      entries++;
    }
    Invariant.requireEqual(entries, map.size(), "the map's size");
  }
}
