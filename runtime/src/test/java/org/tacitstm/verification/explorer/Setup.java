package org.tacitstm.verification.explorer;

import org.tacitstm.internal.history.Criterion;
import org.tacitstm.internal.history.History;

/** What is explored and within which bounds; {@link Explorer} explains each part. */
record Setup(
    Driver.Factory drivers,
    Criterion criterion,
    int attempts,
    int preemptions,
    boolean buffersStores,
    boolean timesOut,
    boolean needsRivalToAbort) {
  static final int UNBOUNDED = Integer.MAX_VALUE - 1;

  boolean isAcceptable(History history) {
    return criterion.holdsFor(history);
  }
}
