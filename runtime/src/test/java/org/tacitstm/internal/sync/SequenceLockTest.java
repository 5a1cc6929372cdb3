package org.tacitstm.internal.sync;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class SequenceLockTest {
  @Test
  void nobodyDisturbsAFirmHolder() {
    SequenceLock lock = new SequenceLock();
    long held = lock.acquire();
    lock.askToYield(held);
    assertFalse(lock.isUnchanged(held));

    long firm = lock.standFirm(held);
    lock.askToYield(firm);
    lock.advance();

    assertTrue(lock.isUnchanged(firm));
  }
}
