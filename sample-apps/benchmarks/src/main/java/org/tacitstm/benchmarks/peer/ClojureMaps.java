package org.tacitstm.benchmarks.peer;

import clojure.java.api.Clojure;
import clojure.lang.IPersistentMap;
import clojure.lang.Ref;
import java.util.Comparator;
import java.util.Map;
import java.util.function.IntConsumer;
import org.tacitstm.benchmarks.peer.RefStm.Access;
import org.tacitstm.benchmarks.structure.BatchMap;
import org.tacitstm.benchmarks.structure.LinkedSet;

/** The maps that a Clojure user has to hand: one ref to a persistent hash map or sorted map. */
public final class ClojureMaps extends RefStructures<Access, Ref> {
  public ClojureMaps() {
    super(new ClojureRefs());
  }

  @Override
  public BatchMap hashMap(Integer[] keys) {
    Object empty = Clojure.var("clojure.core", "hash-map").invoke();
    return map(new Persistent(new Ref(empty)), keys);
  }

  @Override
  public BatchMap treeMap(Integer[] keys) {
    Object empty =
        Clojure.var("clojure.core", "sorted-map-by").invoke(Comparator.<Integer>naturalOrder());
    return map(new Persistent(new Ref(empty)), keys);
  }

  private record Persistent(Ref ref) implements LinkedSet<Access> {
    @Override
    public boolean contains(Access access, int key) {
      return map().containsKey(key);
    }

    @Override
    public boolean add(Access access, int key) {
      IPersistentMap map = map();
      return !map.containsKey(key) && replace(map.assoc(key, key));
    }

    @Override
    public boolean remove(Access access, int key) {
      IPersistentMap map = map();
      return map.containsKey(key) && replace(map.without(key));
    }

    @Override
    public void audit(Access access, IntConsumer keys) {
      ((Map<?, ?>) map()).keySet().forEach(key -> keys.accept((Integer) key));
    }

    private IPersistentMap map() {
      return (IPersistentMap) ref.deref();
    }

    private boolean replace(IPersistentMap map) {
      ref.set(map);
      return true;
    }
  }
}
