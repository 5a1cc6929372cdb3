package org.tacitstm.internal.transaction;

/** The initializer of a class that a transaction needs, as the agent knows it. */
public interface Initializer {
  Class<?> type();

  /** Tells whether it cannot meet data that transactions use. */
  boolean isSelfContained();

  /** Follows a run that changed what the attempt had written, which a rollback will now keep. */
  void noteOverlap(Attempt attempt);

  /**
   * Follows a run during which other transactions were let go on.
   *
   * @param wasStuck whether it was waiting for another thread, and not merely slow
   */
  void noteGateGivenUp(boolean wasStuck);
}
