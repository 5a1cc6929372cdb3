package org.tacitstm.internal.algorithm.hybrid.hytm;

import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.internal.memory.Kind;

/** Distinct slots of the lock table, each with the word that it held, found in constant time. */
final class SlotVersions {
  /** Equals no free lock word. */
  static final long ABSENT = -1;

  // A write set serves as the map, with slots posing as the offsets of longs in this object.
  private final WriteSet map = new WriteSet();

  int size() {
    return map.entries().size();
  }

  int slot(int entry) {
    return (int) (map.entries().offset(entry) / Long.BYTES);
  }

  long version(int entry) {
    return map.entries().bits(entry);
  }

  /** Returns the word recorded for a slot, or {@link #ABSENT}. */
  long versionOf(int slot) {
    int entry = map.find(this, (long) slot * Long.BYTES);
    return entry == WriteSet.ABSENT ? ABSENT : version(entry);
  }

  /** Records a slot that is absent. */
  void add(int slot, long version) {
    map.put(WriteSet.ABSENT, this, (long) slot * Long.BYTES, Kind.LONG, version, null);
  }

  void removeLast() {
    map.truncate(size() - 1);
  }

  void clear() {
    map.clear();
  }
}
