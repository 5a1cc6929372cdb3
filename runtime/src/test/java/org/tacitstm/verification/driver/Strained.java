package org.tacitstm.verification.driver;

import org.tacitstm.internal.algorithm.Algorithm;
import org.tacitstm.internal.algorithm.ReadLimit;
import org.tacitstm.internal.algorithm.lockbased.lp.Lp;
import org.tacitstm.internal.algorithm.nonblocking.Patience;
import org.tacitstm.internal.algorithm.nonblocking.avstm.Avstm;
import org.tacitstm.internal.algorithm.nonblocking.dstm.ContentionManager;
import org.tacitstm.internal.algorithm.nonblocking.dstm.Dstm;
import org.tacitstm.internal.algorithm.nonblocking.tl2avstm.Tl2Avstm;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.sync.Slots;

/** An algorithm with limits so low that small programs reach its rare paths. */
public record Strained(String name, int locks) implements AlgorithmFactory {
  private static final int PROCESSES = 1;
  private static final int WINDOW = 3;

  @Override
  public Algorithm create() {
    Slots slots = new Slots(locks);
    Patience none = new Patience(0, 0);
    return switch (name) {
      case "lp" -> new Lp(slots, ReadLimit.NONE, PROCESSES);
      case "dstm", "dstm-visible" ->
          new Dstm(
              name.equals("dstm") ? Dstm.Reads.INVISIBLE : Dstm.Reads.VISIBLE,
              slots,
              ContentionManager.AGGRESSIVE,
              none,
              ReadLimit.NONE);
      case "avstm", "avstm-ss" ->
          new Avstm(
              name.equals("avstm") ? Avstm.Safety.OPACITY : Avstm.Safety.STRICT_SERIALIZABILITY,
              slots,
              none,
              WINDOW,
              new SequenceLock());
      case "tl2-avstm" -> new Tl2Avstm(slots, none, WINDOW, new Tl2Avstm.Thresholds(1, 1));
      default -> throw new IllegalArgumentException(name + " has no limits to lower");
    };
  }
}
