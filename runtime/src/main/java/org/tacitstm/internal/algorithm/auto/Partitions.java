package org.tacitstm.internal.algorithm.auto;

import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.internal.sync.SequenceLock;

/** Gets attempts into the open {@link Partition}, and opens one if there is none. */
final class Partitions {
  /** Rounds of waiting for a partition, after which an attempt runs in another mode. */
  private static final int PATIENCE_ROUNDS = 140;

  private final SequenceLock gate;
  private final PartitionPolicy policy;

  /** Non-zero while a thread waits to open one. A second opener would evict the first. */
  private final Word opening = new Word();

  Partitions(SequenceLock gate, PartitionPolicy policy) {
    this.gate = gate;
    this.policy = policy;
  }

  boolean tryJoin(Member member) {
    for (int round = 0; round < PATIENCE_ROUNDS && policy.wantsPartition(); round++) {
      if (gate.tenant() instanceof Partition current) {
        // Looks first: threads that kept trying its seats would keep the gate from being freed.
        if (current.isOpen() && member.tryEnter(current)) {
          return true;
        }
        current.evict();
      } else if (opening.getVolatile() == 0 && opening.compareAndSet(0, 1)) {
        open();
        return gate.tenant() instanceof Partition opened && member.tryEnter(opened);
      }
      Backoff.await(round);
    }
    return false;
  }

  private void open() {
    try {
      if (gate.tenant() == null) {
        new Partition(gate, policy).open();
      }
    } catch (OutOfMemoryError noRoomForTheTable) {
      policy.giveUp(System.nanoTime()); // The transaction itself may well fit.
    } finally {
      opening.setRelease(0);
    }
  }
}
