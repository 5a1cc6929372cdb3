package org.tacitstm.internal.algorithm.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.algorithm.auto.Partition.End;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

class PartitionPolicyTest {
  private static final long SECOND = 1_000_000_000;

  private final PartitionPolicy policy = new PartitionPolicy(false, 64, 2);
  private final long[] data = new long[8];

  /** The threads take turns, each writing the element that the function gives it. */
  private void write(int threads, IntUnaryOperator elementOf, long nowNanos) {
    for (int step = 0; step < 100; step++) {
      int thread = 1 + step % threads;
      LocationLog written = new LocationLog();
      written.add(
          data, Layout.elementOffset(Kind.LONG, elementOf.applyAsInt(thread)), Kind.LONG, 0);
      policy.sample(written, thread, nowNanos);
    }
  }

  private void failRepeatedly(long nowNanos) {
    for (int i = 0; i < 3; i++) {
      assertTrue(policy.wantsPartition());
      policy.noteEnd(End.DISTURBED, 1_000, 1_000, 1, nowNanos);
    }
    assertFalse(policy.wantsPartition());
  }

  @Test
  void wantsOneForThreadsThatKeepToTheirOwnData() {
    write(2, thread -> thread, 0);
    assertTrue(policy.wantsPartition());
  }

  @Test
  void wantsNoneForSharedDataOrASingleWriter() {
    write(2, thread -> 0, 0);
    write(1, thread -> 5, 0);
    assertFalse(policy.wantsPartition());
  }

  @Test
  void holdsOffForLongerEachTimeThatPartitionsDoNotLast() {
    write(2, thread -> thread, 0);
    failRepeatedly(0);
    write(2, thread -> thread, SECOND / 100);
    assertFalse(policy.wantsPartition());
    write(2, thread -> thread, SECOND / 20);
    failRepeatedly(SECOND);
    write(2, thread -> thread, SECOND + SECOND / 20);
    assertFalse(policy.wantsPartition());
    write(2, thread -> thread, 2 * SECOND);
    assertTrue(policy.wantsPartition());
  }

  @Test
  void keepsToPartitionsThatLastOrOnlyNeedRoom() {
    policy.want();
    for (int i = 0; i < 4; i++) {
      policy.noteEnd(End.DISTURBED, SECOND, 1_000, 1_000, 0);
      policy.noteEnd(End.FULL, 1_000, 1, policy.slots() / 8, 0);
    }
    assertTrue(policy.wantsPartition());
    assertEquals(64 << 4, policy.slots());
    policy.noteEnd(End.DESERTED, SECOND, 1_000, 1, 0);
    assertFalse(policy.wantsPartition());
    assertEquals(64 << 3, policy.slots());
  }

  @Test
  void givesUpOnPartitionsThatLastOnlyBecauseNothingHappens() {
    policy.want();
    for (int i = 0; i < 3; i++) {
      policy.noteEnd(End.DISTURBED, SECOND, 2, 1, 0);
    }
    assertFalse(policy.wantsPartition());
  }
}
