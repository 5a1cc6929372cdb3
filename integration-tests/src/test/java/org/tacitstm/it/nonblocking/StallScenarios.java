package org.tacitstm.it.nonblocking;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;

class StallScenarios {
  private int counter;

  @Test
  void aStalledTransactionStopsNobodyAndLosesNoUpdate() {
    Rival rival = new Rival(() -> counter += 10);
    Stm.atomic(
        () -> {
          counter++;
          rival.meet();
        });
    assertEquals(11, counter);
    assertEquals(2, rival.meetings());
  }
}
