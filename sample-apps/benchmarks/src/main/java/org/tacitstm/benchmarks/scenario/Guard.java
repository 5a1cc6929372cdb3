package org.tacitstm.benchmarks.scenario;

import java.util.function.Supplier;

/**
 * How a program's {@code @Atomic} methods are kept apart. The locks run with no agent, where the
 * annotation does nothing, so every contender runs the same source.
 */
public enum Guard {
  TRANSACTION {
    @Override
    public <T> T call(Object shard, Supplier<T> atomicMethod) {
      return atomicMethod.get();
    }
  },
  GLOBAL_LOCK {
    @Override
    public <T> T call(Object shard, Supplier<T> atomicMethod) {
      synchronized (GLOBAL) {
        return atomicMethod.get();
      }
    }
  },
  SHARD_LOCKS {
    @Override
    public <T> T call(Object shard, Supplier<T> atomicMethod) {
      synchronized (shard) {
        return atomicMethod.get();
      }
    }
  };

  private static final Object GLOBAL = new Object();

  /** Calls a method that touches no shared data but the shard's. */
  public abstract <T> T call(Object shard, Supplier<T> atomicMethod);

  public void run(Object shard, Runnable atomicMethod) {
    call(
        shard,
        () -> {
          atomicMethod.run();
          return shard;
        });
  }
}
