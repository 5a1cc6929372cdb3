package org.tacitstm.benchmarks.waiting;

import java.util.ArrayDeque;
import java.util.Queue;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** Waits with {@code Stm.retry}. */
final class RetryChannel implements Channel {
  private final Queue<Long> items = new ArrayDeque<>();
  private boolean closed;

  @Atomic
  @Override
  public void put(long item) {
    if (items.size() == CAPACITY) {
      Stm.retry();
    }
    items.add(item);
  }

  @Atomic
  @Override
  public long take() {
    if (items.isEmpty() && !closed) {
      Stm.retry();
    }
    return items.isEmpty() ? END : items.remove();
  }

  @Atomic
  @Override
  public void close() {
    closed = true;
  }
}
