package org.tacitstm.it.nonblocking;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;

class PermissivenessScenarios {
  private final int[] x = {1};
  private final int[] y = {0};

  @Test
  void aWriterCommitsAlthoughWhatItReadWasOverwritten() {
    Rival rival = new Rival(() -> x[0] = 2);
    Stm.atomic(
        () -> {
          y[0] = x[0];
          rival.meet();
        });
    assertEquals(1, rival.meetings());
    assertEquals(2, x[0]);
    assertEquals(1, y[0]);
  }
}
