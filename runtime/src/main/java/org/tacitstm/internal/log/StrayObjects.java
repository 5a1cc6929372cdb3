package org.tacitstm.internal.log;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Collector;

/** The ordinals of the {@link NewObjects} that are not in its list. They are held weakly. */
final class StrayObjects {
  private static final class Entry extends WeakReference<Object> {
    final int hash;
    final long ordinal;
    @Nullable Entry next;

    Entry(Object object, long ordinal) {
      super(object);
      hash = System.identityHashCode(object);
      this.ordinal = ordinal;
    }
  }

  private @Nullable Entry[] buckets = new Entry[8];
  private int size;
  private long collectionAtSweep = Collector.lastCollection();

  int size() {
    return size;
  }

  void add(Object object, long ordinal) {
    if (collectionAtSweep != Collector.lastCollection()) {
      collectionAtSweep = Collector.lastCollection();
      sweep();
    }
    if (size >= buckets.length) {
      grow();
    }
    Entry entry = new Entry(object, ordinal);
    int bucket = entry.hash & (buckets.length - 1);
    entry.next = buckets[bucket];
    buckets[bucket] = entry;
    size++;
  }

  long ordinalOf(Object candidate) {
    int hash = System.identityHashCode(candidate);
    Entry entry = buckets[hash & (buckets.length - 1)];
    while (entry != null && !(entry.hash == hash && entry.refersTo(candidate))) {
      entry = entry.next;
    }
    return entry == null ? NewObjects.ABSENT : entry.ordinal;
  }

  private void sweep() {
    for (int bucket = 0; bucket < buckets.length; bucket++) {
      Entry kept = null;
      for (Entry entry = buckets[bucket]; entry != null; entry = entry.next) {
        if (!entry.refersTo(null)) {
          kept = entry;
          continue;
        }
        size--;
        if (kept == null) {
          buckets[bucket] = entry.next;
        } else {
          kept.next = entry.next;
        }
      }
    }
  }

  // Calls nothing after its allocation, so an error cannot leave it halfway.
  private void grow() {
    @Nullable Entry[] grown = new Entry[2 * buckets.length];
    for (Entry first : buckets) {
      for (Entry entry = first, next; entry != null; entry = next) {
        next = entry.next;
        entry.next = grown[entry.hash & (grown.length - 1)];
        grown[entry.hash & (grown.length - 1)] = entry;
      }
    }
    buckets = grown;
  }
}
