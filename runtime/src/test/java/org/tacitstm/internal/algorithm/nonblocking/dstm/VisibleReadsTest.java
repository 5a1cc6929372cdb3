package org.tacitstm.internal.algorithm.nonblocking.dstm;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.sandbox.Fault;

class VisibleReadsTest extends DstmExploration {
  VisibleReadsTest() {
    super(Dstm.Reads.VISIBLE, "dstm-visible");
  }

  @Test
  void catchesAReadThatTakesNoOwnership() {
    explorer(4)
        .planting(
            Fault.skipCall("algorithm.nonblocking.dstm.VisibleSpeculation.openForRead", "own"))
        .catches("rx ry | wx wy");
  }

  @Test
  void anAbortedReaderDoesNotUndoACommit() {
    Result result = explorer(4).run("wx ; rx | rx", s -> s.runOperations(1, 3).finish(2));
    assertTrue(result.always("1:commit 2:rx=11 2:abort 3:rx=11 3:commit 98:rx=11"));
  }

  @Test
  void aReaderThatAbortsAWriterCommitsWithoutRevivingIt() {
    Result result = explorer(4).run("wx | rx", script -> script.runOperations(1, 1).finish(2));
    assertTrue(result.always("1:abort 2:rx=0 2:commit 98:rx=0"));
  }

  @Test
  void theLoserOfARaceBetweenReadersAborts() {
    Result result =
        explorer(4).run("rx | rx", s -> s.runUntil(1, DstmExploration::takesSlot).finish(2));
    assertTrue(result.always("1:abort 2:commit"));
    assertFalse(result.sometimes("1:rx=0"));
  }

  @Test
  void catchesAReadThatGoesOnAfterItsCasFailed() {
    explorer(4).planting(Fault.skipThrow(SPECULATION + "acquire")).catches("rx ry | wx wy");
  }
}
