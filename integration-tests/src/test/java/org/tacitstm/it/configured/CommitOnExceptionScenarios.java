package org.tacitstm.it.configured;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Transactions.committed;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.TransactionTimeoutException;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.Transactions.Action;

/** Needs {@code onException=commit}. */
class CommitOnExceptionScenarios {
  private final Box box = new Box();

  @Atomic
  void writeAndFail() {
    box.value++;
    throw new Rollback();
  }

  @Test
  void anExceptionCommits() {
    assertThrows(Rollback.class, this::writeAndFail);
    assertThrows(Rollback.class, () -> committed(this::writeAndFail));
    committed(() -> assertThrows(Rollback.class, this::writeAndFail));
    assertEquals(3, box.value);
  }

  @Test
  void aRetryThatTimesOutStillRollsBack() {
    Action waiting = () -> Stm.retry(Duration.ofMillis(++box.value));
    assertThrows(TransactionTimeoutException.class, () -> committed(waiting));
    assertEquals(0, box.value);
  }
}
