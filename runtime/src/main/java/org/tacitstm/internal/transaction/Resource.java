package org.tacitstm.internal.transaction;

/** Work outside memory, such as a database transaction, that ends together with an attempt. */
public interface Resource {
  /**
   * Makes the work permanent and lets go of what it holds. It is called once memory can no longer
   * lose a conflict. If it throws, memory is undone, {@link #rollBack} is called, and the atomic
   * call throws the same object.
   */
  void commit() throws Throwable;

  /** Undoes the work and lets go of what it holds. It must not throw. */
  void rollBack();

  /**
   * Asks, from another thread, that a call which is blocked in the resource return or throw soon.
   * The attempt has lost by then. It may be called many times, also after the attempt has ended.
   */
  void cancel();
}
