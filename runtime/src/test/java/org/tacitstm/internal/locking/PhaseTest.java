package org.tacitstm.internal.locking;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** A helper acts on what it saw earlier, so it may find the phase in any state. */
class PhaseTest {
  private final Phase phase = new Phase(new Dimensions(2, 2, 32, 8));
  private final Seat opener = phase.tryOpen(null, phase);

  @Test
  void aHelperDoesNotEndAnOpenPhase() {
    opener.leave(true);

    assertTrue(phase.helpToEnd(false));

    assertTrue(phase.isOpen());
  }

  @Test
  void aHelperDoesNotReopenThePhaseOnTheLastOneSeated() {
    phase.clearFor(opener);

    assertTrue(phase.helpToEnd(true));

    assertFalse(phase.isOpen());
  }
}
