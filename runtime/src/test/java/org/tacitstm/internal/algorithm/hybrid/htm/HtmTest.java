package org.tacitstm.internal.algorithm.hybrid.htm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.log.WriteSet;

/** The emulated hardware against the paper's model, with transactions interleaved on one thread. */
class HtmTest {
  private static final int LINES = 1 << 20;

  /** Words this far apart are on different lines in both profiles. */
  private static final int APART = 16;

  private final long[] memory = new long[64 * APART];
  private Htm htm = new Htm(Profile.POWER8, LINES, 1, 0);

  @Test
  void storesAppearOnlyAtCommit() {
    HardwareTransaction writer = begin();
    writer.storeWord(memory, 0, 1);
    writer.storeWord(memory, APART, 2);
    assertEquals(1, writer.loadWord(memory, 0));
    assertArrayEquals(new long[memory.length], memory);
    commit(writer);
    assertEquals(List.of(1L, 2L), List.of(memory[0], memory[APART]));
  }

  @Test
  void transactionsOnDifferentLinesOverlap() {
    HardwareTransaction first = begin();
    HardwareTransaction second = begin();
    first.storeWord(memory, 0, 1);
    second.storeWord(memory, APART, 2);
    commit(second);
    commit(first);
    assertEquals(List.of(1L, 2L), List.of(memory[0], memory[APART]));
  }

  enum Access {
    CACHED_LOAD,
    CACHED_STORE,
    DIRECT_LOAD,
    DIRECT_STORE,
    SUSPENDED_LOAD,
    TOUCH
  }

  @ParameterizedTest
  @CsvSource({
    "CACHED_LOAD, CACHED_LOAD, false",
    "CACHED_LOAD, DIRECT_LOAD, false",
    "CACHED_LOAD, SUSPENDED_LOAD, false",
    "CACHED_LOAD, CACHED_STORE, true",
    "CACHED_LOAD, DIRECT_STORE, true",
    "CACHED_LOAD, TOUCH, true",
    "CACHED_STORE, CACHED_LOAD, true",
    "CACHED_STORE, DIRECT_LOAD, true",
    "CACHED_STORE, SUSPENDED_LOAD, true",
    "CACHED_STORE, CACHED_STORE, true",
    "CACHED_STORE, DIRECT_STORE, true",
    "SUSPENDED_LOAD, CACHED_STORE, false",
    "SUSPENDED_LOAD, DIRECT_STORE, false"
  })
  void theLaterOfTwoConflictingAccessesToALineWins(Access first, Access second, boolean conflict) {
    HardwareTransaction holder = begin();
    HardwareTransaction requester = begin();
    perform(first, holder, 0);
    perform(second, requester, 1); // Another word of the same line.
    commit(requester);
    if (conflict) {
      assertAborts(AbortCause.HTM_CONFLICT, () -> holder.loadWord(memory, APART));
      assertAborts(AbortCause.HTM_CONFLICT, () -> commit(holder));
      assertEquals(0, memory[0]);
    } else {
      commit(holder);
    }
  }

  @Test
  void aDoomedTransactionAbortsNobody() {
    HardwareTransaction doomed = begin();
    HardwareTransaction bystander = begin();
    doomed.loadWord(memory, 0);
    bystander.storeWord(memory, APART, 1);
    htm.storeWord(memory, 0, 1);
    assertAborts(AbortCause.HTM_CONFLICT, () -> doomed.storeWord(memory, APART, 2));
    commit(bystander);
    assertEquals(1, memory[APART]);
  }

  @Test
  void anEndedTransactionLeavesNothingTracked() {
    HardwareTransaction transaction = begin();
    transaction.loadWord(memory, 0);
    transaction.storeWord(memory, 0, 1);
    transaction.end();
    transaction.begin();
    htm.storeWord(memory, 0, 2);
    commit(transaction);
    assertEquals(2, memory[0]);
  }

  @ParameterizedTest
  @CsvSource({
    "POWER8, CACHED_LOAD, 64",
    "POWER8, CACHED_STORE, 64",
    "INTEL, CACHED_STORE, 512",
    "INTEL, CACHED_LOAD, 491520"
  })
  void capacityIsCountedInLines(Profile profile, Access access, int lines) {
    htm = new Htm(profile, LINES, 1, 0);
    int wordsPerLine = profile.lineBytes() / Long.BYTES;
    long[] large = new long[(lines + 1) * wordsPerLine];
    HardwareTransaction transaction = begin();
    for (int line = 0; line < lines; line++) {
      perform(access, transaction, large, line * wordsPerLine);
      perform(access, transaction, large, line * wordsPerLine + 1);
    }
    assertAborts(
        AbortCause.HTM_CAPACITY, () -> perform(access, transaction, large, lines * wordsPerLine));
  }

  @Test
  void aDirectAdditionSurvivesAnAbort() {
    HardwareTransaction transaction = begin();
    transaction.addToWordDirectly(memory, 0, 2);
    transaction.end();
    assertEquals(2, memory[0]);
  }

  @Test
  void intelCannotSuspend() {
    htm = new Htm(Profile.INTEL, LINES, 1, 0);
    assertThrows(IllegalStateException.class, () -> begin().loadWordDirectly(memory, 0));
  }

  @Test
  void spuriousAbortsStrikeWithTheirChance() {
    htm = new Htm(Profile.INTEL, LINES, 1, 0.25);
    for (int i = 0; i < 10_000; i++) {
      HardwareTransaction transaction = begin();
      transaction.storeWord(memory, 0, transaction.loadWord(memory, 0) + 1);
      try {
        commit(transaction);
      } catch (Abort abort) {
        assertEquals(AbortCause.HTM_SPURIOUS, abort.reason());
        transaction.end();
      }
    }
    assertEquals(7_500.0, (double) memory[0], 400.0); // Nine standard deviations each way.
  }

  @Test
  void contextsAreLeasedAndConflictAcrossBanks() {
    htm = new Htm(Profile.INTEL, LINES, 62, 0);
    List<HardwareTransaction> readers = new ArrayList<>();
    for (int i = 0; i < 62; i++) {
      readers.add(begin());
      readers.get(i).loadWord(memory, 0);
    }
    assertAborts(AbortCause.HTM_NO_CONTEXT, this::begin);
    readers.remove(61).end();
    HardwareTransaction writer = begin();
    writer.storeWord(memory, 0, 1);
    readers.forEach(reader -> assertAborts(AbortCause.HTM_CONFLICT, () -> commit(reader)));
    htm.loadWord(memory, 0);
    assertAborts(AbortCause.HTM_CONFLICT, () -> commit(writer));
  }

  private HardwareTransaction begin() {
    HardwareTransaction transaction = new HardwareTransaction(htm);
    transaction.begin();
    return transaction;
  }

  private static void commit(HardwareTransaction transaction) {
    transaction.commit(new WriteSet());
  }

  private void perform(Access access, HardwareTransaction transaction, int index) {
    perform(access, transaction, memory, index);
  }

  private void perform(Access access, HardwareTransaction transaction, long[] words, int index) {
    switch (access) {
      case CACHED_LOAD -> transaction.loadWord(words, index);
      case CACHED_STORE -> transaction.storeWord(words, index, 1);
      case DIRECT_LOAD -> htm.loadWord(words, index);
      case DIRECT_STORE -> htm.storeWord(words, index, 1);
      case SUSPENDED_LOAD -> transaction.loadWordDirectly(words, index);
      case TOUCH -> htm.touch(words, Htm.offsetOf(words, index));
    }
  }

  private static void assertAborts(AbortCause cause, Runnable step) {
    assertEquals(cause, assertThrows(Abort.class, step::run).reason());
  }
}
