package org.tacitstm.internal.sync;

import org.tacitstm.internal.memory.Words;

/**
 * Where threads show that they are inside something, such as a commit, without sharing a cache
 * line. Each slot is a counter that is odd while a thread occupies it.
 */
public final class Presence {
  private static final int WORDS_PER_SLOT = 16;

  private final int count;
  private final Words counters;

  public Presence() {
    this(usualCount());
  }

  public Presence(int count) {
    this.count = count;
    counters = new Words((count + 1) * WORDS_PER_SLOT);
  }

  /** Returns enough slots that a running thread seldom finds none free. */
  public static int usualCount() {
    return Math.max(16, 2 * Runtime.getRuntime().availableProcessors());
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
    // Pairs with the loads in awaitOccupants, which then see the occupant's stores.
    counters.setRelease(index(slot), counters.getVolatile(index(slot)) + 1);
  }

  /** Waits until everyone who was inside has left. */
  public void awaitOccupants() {
    while (!awaitOccupants(Integer.MAX_VALUE)) {
      Thread.onSpinWait();
    }
  }

  /** Returns false if some slot's occupant outlasts that many rounds of {@link Backoff#await}. */
  public boolean awaitOccupants(int rounds) {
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
