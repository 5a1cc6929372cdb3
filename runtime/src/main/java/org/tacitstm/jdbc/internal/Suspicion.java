package org.tacitstm.jdbc.internal;

import org.tacitstm.jdbc.internal.LockWaits.Answer;

/**
 * The evidence that a call is in a cycle of waits. Neither the database nor Tacit sees the whole of
 * such a cycle, so the less is known, the longer the call is given. Each figure says for how long
 * something has been so without a break.
 *
 * @param heldByWaiterMillis another thread has had a connection, and has waited for memory
 * @param heldBySelfMillis the call's own thread has had a second connection
 * @param othersWaitedMillis some thread has waited for memory, which may have any connection
 */
record Suspicion(long heldByWaiterMillis, long heldBySelfMillis, long othersWaitedMillis) {
  private static final long LIKELY_MILLIS = 1_000;
  private static final long POSSIBLE_MILLIS = 10_000;
  private static final long CONCEIVABLE_MILLIS = 60_000;

  boolean provesDeadlock(Answer ofCall) {
    return switch (ofCall) {
      case BLOCKED_BY_SUSPECT ->
          Math.max(heldByWaiterMillis, heldBySelfMillis) >= LIKELY_MILLIS
              || othersWaitedMillis >= POSSIBLE_MILLIS;
      case BLOCKED -> heldByWaiterMillis >= LIKELY_MILLIS || othersWaitedMillis >= POSSIBLE_MILLIS;
      case BLOCKED_BY_OTHERS -> othersWaitedMillis >= POSSIBLE_MILLIS;
      case UNKNOWN ->
          heldByWaiterMillis >= POSSIBLE_MILLIS || othersWaitedMillis >= CONCEIVABLE_MILLIS;
      case SLOW -> false;
    };
  }
}
