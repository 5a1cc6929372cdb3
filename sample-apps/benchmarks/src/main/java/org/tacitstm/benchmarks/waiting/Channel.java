package org.tacitstm.benchmarks.waiting;

/** A bounded queue of positive numbers, whose methods wait until they can go on. */
interface Channel {
  int CAPACITY = 16;

  /** What {@link #take} returns once the channel is closed and empty. */
  long END = 0;

  void put(long item);

  long take();

  void close();
}
