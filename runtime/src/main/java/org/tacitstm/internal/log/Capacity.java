package org.tacitstm.internal.log;

import java.lang.ref.WeakReference;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Collector;

/**
 * Decides when a log grows, and when it gives up its storage: at once if that is large, and
 * otherwise after a garbage collection. That shrinks a log to what its thread now needs, and it
 * keeps the log young: under G1, each reference stored in an older array costs a full fence.
 */
final class Capacity {
  private static final int INITIAL = 8;
  private static final int MOST_ENTRIES_KEPT = 1 << 10;
  private static final int LARGEST = 1 << 30;

  /** A weak reference would not do: one that is promoted with the log stays uncleared. */
  private long collectionAtAllocation;

  /** Large storage that was given up. Until the next collection it can be had again. */
  private @Nullable WeakReference<Object> spare;

  private long collectionAtSpare;

  int grown(int length) {
    if (length >= LARGEST) {
      throw new OutOfMemoryError("a transaction's log cannot grow beyond " + length + " words");
    }
    if (length == 0) {
      collectionAtAllocation = Collector.lastCollection();
    }
    return Math.max(INITIAL, 2 * length);
  }

  /** Tells whether a log with room for that many entries should drop its storage. */
  @ForceInline
  boolean isWornOut(int entries) {
    return entries > MOST_ENTRIES_KEPT
        || (collectionAtAllocation != Collector.lastCollection() && entries != 0);
  }

  /** Offers storage for that many entries to later transactions, without keeping it alive. */
  void remember(Object storage, int entries) {
    if (entries > MOST_ENTRIES_KEPT && (spare == null || !spare.refersTo(storage))) {
      spare = new WeakReference<>(storage);
      collectionAtSpare = Collector.lastCollection();
    }
  }

  /** Returns the storage last remembered, which holds stale entries, unless it is gone. */
  @Nullable Object recall() {
    Object storage =
        spare == null || collectionAtSpare != Collector.lastCollection() ? null : spare.get();
    if (storage == null) {
      spare = null;
    }
    return storage;
  }
}
