package org.tacitstm.benchmarks.waiting;

import java.util.ArrayDeque;
import java.util.Queue;

/** Waits with {@code wait} and {@code notifyAll}. */
final class MonitorChannel implements Channel {
  private final Queue<Long> items = new ArrayDeque<>();
  private boolean closed;

  @Override
  public synchronized void put(long item) {
    while (items.size() == CAPACITY) {
      awaitChange();
    }
    items.add(item);
    notifyAll();
  }

  @Override
  public synchronized long take() {
    while (items.isEmpty() && !closed) {
      awaitChange();
    }
    notifyAll();
    return items.isEmpty() ? END : items.remove();
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }

  @SuppressWarnings("WaitNotInLoop") // The callers loop.
  private void awaitChange() {
    try {
      wait();
    } catch (InterruptedException interrupted) {
      throw new IllegalStateException("A benchmark's thread was interrupted", interrupted);
    }
  }
}
