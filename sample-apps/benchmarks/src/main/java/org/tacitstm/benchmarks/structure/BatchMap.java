package org.tacitstm.benchmarks.structure;

import java.util.function.IntConsumer;

/** A map that does four operations in each transaction. */
public interface BatchMap {
  int GET = 0;
  int PUT_IF_ABSENT = 1;
  int REMOVE = 2;

  /** A batch that changes nothing. */
  int ONLY_GETS = 0;

  /** One operation on the map. It succeeds if it finds, adds or removes its key. */
  interface Operation {
    boolean succeeds(int kind, Integer key);
  }

  /**
   * Runs a batch.
   *
   * @param kinds two bits for each operation, the first lowest
   * @return a bit for each operation that succeeded, the first lowest
   */
  int apply(int kinds, Integer first, Integer second, Integer third, Integer fourth);

  /** As {@link KeySet#audit}. */
  void audit(IntConsumer keys);

  static int kindAt(int kinds, int position) {
    return (kinds >> (2 * position)) & 3;
  }

  /** Implements {@link #apply} by an operation at a time. */
  static int applyEach(
      Operation operation,
      int kinds,
      Integer first,
      Integer second,
      Integer third,
      Integer fourth) {
    return (operation.succeeds(kindAt(kinds, 0), first) ? 1 : 0)
        | (operation.succeeds(kindAt(kinds, 1), second) ? 2 : 0)
        | (operation.succeeds(kindAt(kinds, 2), third) ? 4 : 0)
        | (operation.succeeds(kindAt(kinds, 3), fourth) ? 8 : 0);
  }
}
