package org.tacitstm.verification.cost;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** LP's column of Figure 1, each row beside an algorithm that differs in it. */
class CostsTest {
  private final Costs lp = new Costs("lp");
  private final Costs tl2 = new Costs("tl2");
  private final Costs dstm = new Costs("dstm");

  @Test
  void lpIsStrictlyDisjointAccessParallel() {
    assertEquals(0, lp.contendedByDisjoint(true));
    assertTrue(tl2.contendedByDisjoint(false) > 0);
    assertEquals(0, dstm.contendedByDisjoint(false));
    assertTrue(dstm.contendedByDisjoint(true) > 0);
  }

  @Test
  void lpReadsAreInvisibleAndValidateIncrementally() {
    Counts reader = lp.readOnly(8);
    assertEquals(0, reader.updates() + reader.expensive());
    assertEquals(lp.writeAndCommit(1).updates(), lp.writeAndCommit(8).updates());
    assertEquals(2 * 7, lp.read(8).loads() - lp.read(1).loads());
    assertEquals(tl2.read(1), tl2.read(8));
  }

  @Test
  void anLpReadStallsOnceAtMost() {
    assertEquals(1, lp.stalls(4));
    assertEquals(4, dstm.stalls(4));
  }

  @Test
  void lpTakesThreeFencesAndNoCas() {
    for (int readSet : new int[] {1, 8}) {
      assertEquals(3, lp.writeAndCommit(readSet).fences());
      assertEquals(0, lp.writeAndCommit(readSet).atomics());
    }
    assertEquals(0, lp.expensiveStepsOfReader(3));
    assertEquals(2, dstm.expensiveStepsOfReader(4) - dstm.expensiveStepsOfReader(2));
    assertTrue(tl2.writeAndCommit(1).atomics() > 0);
  }

  @Test
  void lpNeverWaits() {
    assertFalse(lp.waitsForFrozenRival());
    assertTrue(new Costs("norec").waitsForFrozenRival());
  }
}
