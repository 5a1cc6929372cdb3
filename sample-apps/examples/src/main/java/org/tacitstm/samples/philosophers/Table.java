package org.tacitstm.samples.philosophers;

import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** Everyone reaches left first, which with locks is the textbook deadlock. */
final class Table {
  private final boolean[] forkInUse;
  private int servings;

  Table(int seats, int servings) {
    forkInUse = new boolean[seats];
    this.servings = servings;
  }

  /** Waits for two forks and a serving, or else for the bowl to be empty. */
  @Atomic
  boolean startEating(int seat) {
    return Stm.orElse(() -> helpOneself(seat), this::leaveWhenEmpty);
  }

  @Atomic
  void finishEating(int seat) {
    forkInUse[seat] = false;
    forkInUse[rightOf(seat)] = false;
  }

  int rightOf(int seat) {
    return (seat + 1) % forkInUse.length;
  }

  private boolean helpOneself(int seat) {
    pickUp(seat);
    pickUp(rightOf(seat)); // A retry from here on puts the left fork back.
    if (servings == 0) {
      Stm.retry();
    }
    servings--;
    return true;
  }

  private void pickUp(int fork) {
    if (forkInUse[fork]) {
      Stm.retry();
    }
    forkInUse[fork] = true;
  }

  private boolean leaveWhenEmpty() {
    if (servings > 0) {
      Stm.retry();
    }
    return false;
  }
}
