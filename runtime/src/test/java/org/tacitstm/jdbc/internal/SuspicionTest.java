package org.tacitstm.jdbc.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.tacitstm.jdbc.internal.LockWaits.Answer.BLOCKED;
import static org.tacitstm.jdbc.internal.LockWaits.Answer.BLOCKED_BY_OTHERS;
import static org.tacitstm.jdbc.internal.LockWaits.Answer.BLOCKED_BY_SUSPECT;
import static org.tacitstm.jdbc.internal.LockWaits.Answer.UNKNOWN;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tacitstm.jdbc.internal.LockWaits.Answer;

/** The manual's table of when a blocked call fails, most of which takes too long to wait out. */
class SuspicionTest {
  private static final long HOUR = 3_600_000;

  @Test
  void aHolderThatWaitsForMemoryIsSoonBelievedToCloseACycle() {
    assertFailsOn(new Suspicion(900, 0, 900));
    assertFailsOn(new Suspicion(1_000, 0, 1_000), BLOCKED_BY_SUSPECT, BLOCKED);
    assertFailsOn(
        new Suspicion(10_000, 0, 10_000), BLOCKED_BY_SUSPECT, BLOCKED, BLOCKED_BY_OTHERS, UNKNOWN);
  }

  @Test
  void anyOtherWaiterTakesLonger() {
    assertFailsOn(new Suspicion(0, 0, 9_900));
    assertFailsOn(new Suspicion(0, 0, 59_900), BLOCKED_BY_SUSPECT, BLOCKED, BLOCKED_BY_OTHERS);
    assertFailsOn(
        new Suspicion(0, 0, HOUR), BLOCKED_BY_SUSPECT, BLOCKED, BLOCKED_BY_OTHERS, UNKNOWN);
  }

  @Test
  void aSuspendedTransactionCountsOnlyIfTheDatabaseNamesIt() {
    assertFailsOn(new Suspicion(0, HOUR, 0), BLOCKED_BY_SUSPECT);
  }

  private static void assertFailsOn(Suspicion suspicion, Answer... answers) {
    assertEquals(
        List.of(answers), Stream.of(Answer.values()).filter(suspicion::provesDeadlock).toList());
  }
}
