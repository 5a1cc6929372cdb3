package org.tacitstm.internal.transaction;

import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.HashMap;
import java.util.Map;

/** All threads' counters. Those of a thread that has gone are folded into one sum. */
final class CounterRegistry {
  private final ReferenceQueue<Transaction> collected = new ReferenceQueue<>();
  private final Map<Reference<?>, Counters> live = new HashMap<>();
  private final Counters retired = new Counters();

  synchronized Counters register(Transaction owner) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      Counters counters = live.remove(gone);
      if (counters != null) {
        retired.add(counters);
      }
    }
    Counters counters = new Counters();
    live.put(new PhantomReference<>(owner, collected), counters);
    return counters;
  }

  synchronized Counters totals() {
    Counters totals = new Counters();
    totals.add(retired);
    for (Counters counters : live.values()) {
      totals.add(counters);
    }
    return totals;
  }
}
