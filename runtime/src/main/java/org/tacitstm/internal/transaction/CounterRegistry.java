package org.tacitstm.internal.transaction;

import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/** All threads' counters. Those of a thread that has gone are folded into one sum. */
final class CounterRegistry implements LongSupplier {
  private final ReferenceQueue<Transaction> collected = new ReferenceQueue<>();
  private final Map<Reference<?>, Counters> live = new ConcurrentHashMap<>();
  private final Counters retired = new Counters();

  /** Guards moves from {@link #live} to {@link #retired}. New threads never wait for it. */
  private final ReentrantLock folding = new ReentrantLock();

  Counters register(Transaction owner) {
    if (folding.tryLock()) {
      try {
        foldCollected();
      } finally {
        folding.unlock();
      }
    }
    Counters counters = new Counters();
    live.put(new PhantomReference<>(owner, collected), counters);
    return counters;
  }

  Counters totals() {
    Counters totals = new Counters();
    folding.lock();
    try {
      totals.add(retired);
      for (Counters counters : live.values()) {
        totals.add(counters);
      }
    } finally {
      folding.unlock();
    }
    return totals;
  }

  /** Returns the number of commits. */
  @Override
  public long getAsLong() {
    folding.lock();
    try {
      long commits = retired.commits();
      for (Counters counters : live.values()) {
        commits += counters.commits();
      }
      return commits;
    } finally {
      folding.unlock();
    }
  }

  private void foldCollected() {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      Counters counters = live.remove(gone);
      if (counters != null) {
        retired.add(counters);
      }
    }
  }
}
