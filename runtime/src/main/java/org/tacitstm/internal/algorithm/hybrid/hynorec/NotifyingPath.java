package org.tacitstm.internal.algorithm.hybrid.hynorec;

import org.tacitstm.internal.algorithm.hybrid.ElidingPath;
import org.tacitstm.internal.algorithm.hybrid.GlobalLock;
import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;
import org.tacitstm.internal.log.WriteSet;

/** The fast path of {@link HybridNorec}: a writer tells slow readers that they must validate. */
final class NotifyingPath extends ElidingPath {
  private final long[] gsl;
  private final boolean direct;

  NotifyingPath(HardwareTransaction hardware, GlobalLock esl, long[] gsl, boolean direct) {
    super(hardware, esl);
    this.gsl = gsl;
    this.direct = direct;
  }

  @Override
  public void commit(WriteSet writes) {
    if (!writes.isEmpty()) {
      advanceGsl();
    }
    super.commit(writes);
  }

  private void advanceGsl() {
    if (direct) {
      // Early, but safe: a reader that validates before the commit aborts it by loading its lines.
      hardware.addToWordDirectly(gsl, 0, 2);
    } else {
      hardware.storeWord(gsl, 0, hardware.loadWord(gsl, 0) + 2);
    }
  }
}
