package org.tacitstm.internal.algorithm;

import org.tacitstm.internal.memory.Words;

/**
 * Where commits announce themselves, for {@link Algorithm#awaitCommits}. Each slot is a counter on
 * a cache line of its own that is odd while a commit occupies it.
 */
public final class CommitSlots {
  private static final int WORDS_PER_SLOT = 16;

  private final int count;
  private final Words counters;

  public CommitSlots() {
    this(Math.max(16, 2 * Runtime.getRuntime().availableProcessors()));
  }

  public CommitSlots(int count) {
    this.count = count;
    counters = new Words((count + 1) * WORDS_PER_SLOT);
  }

  /**
   * Occupies a slot, with a full fence, and returns it. A thread that passes in the slot that it
   * had last time soon has one to itself.
   */
  public int enter(int preferred) {
    int slot = preferred;
    for (int tries = 1; ; tries++) {
      long counter = counters.getVolatile(index(slot));
      if ((counter & 1) == 0 && counters.compareAndSet(index(slot), counter, counter + 1)) {
        return slot;
      }
      slot = (slot + 1) % count;
      if (tries >= count) {
        Backoff.await(tries - count);
      }
    }
  }

  public void leave(int slot) {
    // Pairs with the loads in awaitCommits, which then sees the write-back.
    counters.setRelease(index(slot), counters.getVolatile(index(slot)) + 1);
  }

  public void awaitCommits() {
    while (!awaitCommits(Integer.MAX_VALUE)) {
      Thread.onSpinWait();
    }
  }

  /** Returns false if some slot's occupant outlasts that many rounds of {@link Backoff#await}. */
  public boolean awaitCommits(int rounds) {
    for (int slot = 0; slot < count; slot++) {
      long counter = counters.getVolatile(index(slot));
      for (int round = 0;
          (counter & 1) != 0 && counters.getVolatile(index(slot)) == counter;
          round++) {
        if (round == rounds) {
          return false;
        }
        Backoff.await(round);
      }
    }
    return true;
  }

  // The first line is left to the array's header, which every thread reads.
  private static int index(int slot) {
    return (slot + 1) * WORDS_PER_SLOT;
  }
}
