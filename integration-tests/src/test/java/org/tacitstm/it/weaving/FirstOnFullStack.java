package org.tacitstm.it.weaving;

import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** Loads an atomic class in a handler of a stack overflow, before the weaver has ever run. */
final class FirstOnFullStack {
  private static final int FRAMES_BETWEEN_TRIES = 32;

  private FirstOnFullStack() {}

  private static final class Account {
    static void load() {}

    @Atomic
    static boolean isAtomic() {
      return Stm.inTransaction();
    }
  }

  public static void main(String[] arguments) {
    dive(0);
    System.out.print(Account.isAtomic());
  }

  @SuppressWarnings("InfiniteRecursion")
  private static void dive(int depth) {
    try {
      dive(depth + 1);
    } catch (StackOverflowError full) {
      if (depth % FRAMES_BETWEEN_TRIES != 0) {
        throw full;
      }
      Account.load();
    }
  }
}
