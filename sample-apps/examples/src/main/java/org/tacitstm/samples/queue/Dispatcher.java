package org.tacitstm.samples.queue;

import java.util.Optional;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** Waits on two queues and a counter at once, though the queue was not written for that. */
final class Dispatcher<T> {
  final BoundedQueue<T> urgent;
  final BoundedQueue<T> routine;
  private int producers;

  Dispatcher(int capacity, int producers) {
    urgent = new BoundedQueue<>(capacity);
    routine = new BoundedQueue<>(capacity);
    this.producers = producers;
  }

  /** Returns an urgent item before a routine one, and nothing once no more can come. */
  @Atomic
  Optional<T> next() {
    return Stm.orElse(() -> Optional.of(Stm.orElse(urgent::take, routine::take)), this::awaitEnd);
  }

  @Atomic
  void producerFinished() {
    producers--;
  }

  private Optional<T> awaitEnd() {
    if (producers > 0) {
      Stm.retry();
    }
    return Optional.empty();
  }
}
