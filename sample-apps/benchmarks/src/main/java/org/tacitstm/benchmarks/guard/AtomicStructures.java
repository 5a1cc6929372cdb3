package org.tacitstm.benchmarks.guard;

import java.util.function.IntConsumer;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.structure.Accounts;
import org.tacitstm.benchmarks.structure.BatchMap;
import org.tacitstm.benchmarks.structure.KeySet;

/** The sequential code in {@code @Atomic} methods. */
public final class AtomicStructures extends PlainStructures {
  @Override
  Accounts guard(Accounts accounts) {
    return new Accounts() {
      @Atomic
      @Override
      public void transfer(int from, int to, long amount) {
        accounts.transfer(from, to, amount);
      }

      @Atomic
      @Override
      public long total(int first, int count) {
        return accounts.total(first, count);
      }
    };
  }

  @Override
  KeySet guard(KeySet set) {
    return new KeySet() {
      @Atomic
      @Override
      public boolean contains(int key) {
        return set.contains(key);
      }

      @Atomic
      @Override
      public boolean add(int key) {
        return set.add(key);
      }

      @Atomic
      @Override
      public boolean remove(int key) {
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
      @Atomic
      @Override
      public int apply(int kinds, Integer first, Integer second, Integer third, Integer fourth) {
        return map.apply(kinds, first, second, third, fourth);
      }

      @Override
      public void audit(IntConsumer keys) {
        map.audit(keys);
      }
    };
  }
}
