package org.tacitstm.benchmarks.guard;

import java.util.function.IntConsumer;
import org.tacitstm.benchmarks.structure.Accounts;
import org.tacitstm.benchmarks.structure.BatchMap;
import org.tacitstm.benchmarks.structure.KeySet;

/** The sequential code under one monitor. */
public final class SynchronizedStructures extends PlainStructures {
  @Override
  Accounts guard(Accounts accounts) {
    return new Accounts() {
      @Override
      public synchronized void transfer(int from, int to, long amount) {
        accounts.transfer(from, to, amount);
      }

      @Override
      public synchronized long total(int first, int count) {
        return accounts.total(first, count);
      }
    };
  }

  @Override
  KeySet guard(KeySet set) {
    return new KeySet() {
      @Override
      public synchronized boolean contains(int key) {
        return set.contains(key);
      }

      @Override
      public synchronized boolean add(int key) {
        return set.add(key);
      }

      @Override
      public synchronized boolean remove(int key) {
        return set.remove(key);
      }

      @Override
      public void audit(IntConsumer keys) {
        set.audit(keys);
      }
    };
  }

  @Override
  BatchMap guard(BatchMap map) {
    return new BatchMap() {
      @Override
      public synchronized int apply(
          int kinds, Integer first, Integer second, Integer third, Integer fourth) {
        return map.apply(kinds, first, second, third, fourth);
      }

      @Override
      public void audit(IntConsumer keys) {
        map.audit(keys);
      }
    };
  }
}
