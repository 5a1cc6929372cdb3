package org.tacitstm.internal.transaction;

import org.tacitstm.internal.algorithm.Algorithm;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Presence;

/**
 * Privatization safety for any algorithm. A transaction that wrote, or that may have seen such a
 * transaction's writes, returns only after every attempt that overlapped it has ended: those could
 * still read, or write back to, what it has unlinked.
 */
final class Quiescence {
  /** About ten milliseconds of waiting, after which overlapping attempts are aborted instead. */
  private static final int PATIENCE_ROUNDS = 160;

  private final Algorithm algorithm;
  private final Presence running =
      new Presence(Math.max(32, 2 * Runtime.getRuntime().availableProcessors()));

  /** Writers between the start of their commit and the end of their wait. */
  private final Word unsettledWriters = new Word();

  Quiescence(Algorithm algorithm) {
    this.algorithm = algorithm;
  }

  Participant newParticipant() {
    return new Participant();
  }

  /** One thread's part. */
  final class Participant {
    private int slot;
    private boolean occupiesSlot;
    private boolean writer;

    void begin() {
      slot = running.enter(slot);
      occupiesSlot = true;
    }

    void announceWrites() {
      unsettledWriters.getAndAdd(1);
      writer = true;
    }

    void end(boolean returnsToUser) {
      if (occupiesSlot) {
        occupiesSlot = false;
        running.leave(slot);
      }
      try {
        if (returnsToUser && unsettledWriters.getVolatile() != 0) {
          awaitOverlappingAttempts();
        }
      } finally {
        if (writer) {
          writer = false;
          unsettledWriters.getAndAdd(-1);
        }
      }
    }
  }

  private void awaitOverlappingAttempts() {
    if (!running.awaitOccupants(PATIENCE_ROUNDS)) {
      long held = algorithm.gate().acquire();
      try {
        algorithm.awaitCommits();
      } finally {
        algorithm.gate().release(held);
      }
    }
  }
}
