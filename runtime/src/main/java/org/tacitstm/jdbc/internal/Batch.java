package org.tacitstm.jdbc.internal;

import java.sql.SQLException;

/** The commands that a statement has queued. The driver has them, so no rollback reaches them. */
final class Batch {
  private long timesEmptied;
  private boolean holdsUndoneCommands;

  /** Precedes {@code addBatch} in a transaction. */
  void beforeAdding() {
    long filling = timesEmptied;
    CurrentTransaction.onUndo(() -> holdsUndoneCommands |= filling == timesEmptied);
  }

  void beforeExecuting() throws SQLException {
    if (holdsUndoneCommands) {
      throw Refusals.because(
          "Statement.executeBatch is refused, because the batch holds commands of an atomic call"
              + " that was undone. Execute a batch in the call that fills it, or call clearBatch.");
    }
    clear();
  }

  void clear() {
    timesEmptied++;
    holdsUndoneCommands = false;
  }
}
