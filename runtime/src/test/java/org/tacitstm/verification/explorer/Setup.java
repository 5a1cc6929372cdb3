package org.tacitstm.verification.explorer;

import org.tacitstm.internal.history.Criterion;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.history.History;

/** What is explored and within which bounds; {@link Explorer} explains each part. */
record Setup(
    Driver.Factory drivers,
    Criterion criterion,
    int attempts,
    int preemptions,
    boolean buffersStores,
    boolean timesOut,
    boolean needsRivalToAbort,
    boolean hasLowLimits,
    Fingerprints acceptedHistories) {
  static final int UNBOUNDED = Integer.MAX_VALUE - 1;

  /** Many schedules lead to one history, which need be judged only once. */
  boolean isAcceptable(History history) {
    long hash = 0;
    for (Event event : history.events()) {
      long place = (long) event.attempt() << Integer.SIZE | event.variable();
      hash = Fingerprints.mix(hash, event.type().hashCode());
      hash = Fingerprints.mix(Fingerprints.mix(hash, place), event.value());
    }
    if (acceptedHistories.get(hash) == 0) {
      if (!criterion.holdsFor(history)) {
        return false;
      }
      acceptedHistories.put(hash, 1);
    }
    return true;
  }
}
