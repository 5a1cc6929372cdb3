package org.tacitstm.samples.queue;

import java.util.ArrayDeque;
import java.util.Queue;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** A blocking queue with no lock, condition or notification. */
final class BoundedQueue<T> {
  private final Queue<T> items = new ArrayDeque<>();
  private final int capacity;
  private int highWaterMark;

  BoundedQueue(int capacity) {
    this.capacity = capacity;
  }

  @Atomic
  void put(T item) {
    if (items.size() == capacity) {
      Stm.retry();
    }
    items.add(item);
    highWaterMark = Math.max(highWaterMark, items.size());
  }

  @Atomic
  T take() {
    if (items.isEmpty()) {
      Stm.retry();
    }
    return items.remove();
  }

  int highWaterMark() {
    return highWaterMark;
  }
}
