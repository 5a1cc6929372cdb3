package org.tacitstm.benchmarks.guard;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.IntConsumer;
import org.tacitstm.benchmarks.structure.Accounts;
import org.tacitstm.benchmarks.structure.BatchMap;
import org.tacitstm.benchmarks.structure.KeySet;

/** The sequential code under one read-write lock, shared by whatever changes nothing. */
public final class ReadWriteLockStructures extends PlainStructures {
  private final ReadWriteLock locks = new ReentrantReadWriteLock();
  private final Lock readLock = locks.readLock();
  private final Lock writeLock = locks.writeLock();

  @Override
  Accounts guard(Accounts accounts) {
    return new Accounts() {
      @Override
      public void transfer(int from, int to, long amount) {
        writeLock.lock();
        try {
          accounts.transfer(from, to, amount);
        } finally {
          writeLock.unlock();
        }
      }

      @Override
      public long total(int first, int count) {
        readLock.lock();
        try {
          return accounts.total(first, count);
        } finally {
          readLock.unlock();
        }
      }
    };
  }

  @Override
  KeySet guard(KeySet set) {
    return new KeySet() {
      @Override
      public boolean contains(int key) {
        readLock.lock();
        try {
          return set.contains(key);
        } finally {
          readLock.unlock();
        }
      }

      @Override
      public boolean add(int key) {
        writeLock.lock();
        try {
          return set.add(key);
        } finally {
          writeLock.unlock();
        }
      }

      @Override
      public boolean remove(int key) {
        writeLock.lock();
        try {
          return set.remove(key);
        } finally {
          writeLock.unlock();
        }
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
      public int apply(int kinds, Integer first, Integer second, Integer third, Integer fourth) {
        Lock lock = kinds == ONLY_GETS ? readLock : writeLock;
        lock.lock();
        try {
          return map.apply(kinds, first, second, third, fourth);
        } finally {
          lock.unlock();
        }
      }

      @Override
      public void audit(IntConsumer keys) {
        map.audit(keys);
      }
    };
  }
}
