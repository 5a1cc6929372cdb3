package org.tacitstm.internal.algorithm.hybrid.htm;

import org.tacitstm.internal.memory.Words;

/**
 * The emulated hardware threads. Java threads may be very many, so each hardware transaction leases
 * a context for as long as it runs.
 *
 * <p>A context's status is a count of its leases above two bits of state. The count keeps a late
 * {@link #doom} from hitting the next lease.
 */
final class Contexts {
  static final int NONE = -1;

  private static final int FREE = 0;
  private static final int ACTIVE = 1;
  private static final int DOOMED = 2;
  private static final int COMMITTING = 3;
  private static final int STATE_MASK = 3;

  /** Keeps each status on a real cache line of its own. */
  private static final int SPACING = 16;

  private final int count;
  private final Words statuses;

  Contexts(int count) {
    this.count = count;
    statuses = new Words((count + 1) * SPACING);
  }

  static boolean isActive(long status) {
    return (status & STATE_MASK) == ACTIVE;
  }

  static boolean isCommitting(long status) {
    return (status & STATE_MASK) == COMMITTING;
  }

  long status(int context) {
    return statuses.getVolatile(index(context));
  }

  /** Makes a free context active and returns it, or {@link #NONE} if all are in use. */
  int lease(int preferred) {
    for (int tries = 0; tries < count; tries++) {
      int context = (preferred + tries) % count;
      long status = status(context);
      if ((status & STATE_MASK) == FREE && change(context, status, ACTIVE)) {
        return context;
      }
    }
    return NONE;
  }

  /** Invalidates a tracking set, unless its context has left the given active status. */
  boolean doom(int context, long active) {
    return change(context, active, DOOMED);
  }

  /** The instant at which a transaction takes effect; false if it was doomed first. */
  boolean startCommit(int context) {
    long status = status(context);
    return isActive(status) && change(context, status, COMMITTING);
  }

  void free(int context) {
    // Pairs with the loads of the status by those who wait for a commit: they see its write-back.
    statuses.setRelease(index(context), (status(context) | STATE_MASK) + 1);
  }

  private boolean change(int context, long status, int state) {
    return statuses.compareAndSet(index(context), status, (status & ~STATE_MASK) | state);
  }

  private static int index(int context) {
    return (context + 1) * SPACING;
  }
}
