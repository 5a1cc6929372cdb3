package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A real connection while a transaction has it, and what must be put back afterwards. */
final class Lease {
  final Connection connection;
  final Holder holder;

  private boolean closesAtEnd;
  private boolean wasAutoCommit;
  private @Nullable Integer formerIsolation;
  private @Nullable Boolean formerReadOnly;

  private Lease(Holder holder, boolean closesAtEnd) {
    connection = holder.connection;
    this.holder = holder;
    this.closesAtEnd = closesAtEnd;
  }

  /** Begins a database transaction on a connection. */
  static Lease begin(Holder holder, boolean closesAtEnd) throws SQLException {
    Lease lease = new Lease(holder, closesAtEnd);
    Connection connection = holder.connection;
    try {
      if (connection.getAutoCommit()) {
        connection.setAutoCommit(false);
        lease.wasAutoCommit = true;
      }
    } catch (Throwable failure) {
      lease.giveBack();
      throw failure;
    }
    return lease;
  }

  void closeAtEnd() {
    closesAtEnd = true;
  }

  void setIsolation(int level) throws SQLException {
    if (formerIsolation == null) {
      formerIsolation = connection.getTransactionIsolation();
    }
    connection.setTransactionIsolation(level);
  }

  void setReadOnly(boolean readOnly) throws SQLException {
    if (formerReadOnly == null) {
      formerReadOnly = connection.isReadOnly();
    }
    connection.setReadOnly(readOnly);
  }

  void rollBackAndGiveBack() {
    if (succeeds(connection::rollback)) {
      giveBack();
    } else {
      // Restoring auto-commit, and in some drivers closing, would commit what is left.
      discard();
    }
  }

  /** Follows the end of the database transaction. Its outcome stands whatever fails here. */
  void giveBack() {
    if (!succeeds(this::restoreSettings)) {
      discard();
    } else if (closesAtEnd) {
      close();
    }
  }

  private void restoreSettings() throws SQLException {
    if (wasAutoCommit) {
      connection.setAutoCommit(true);
    }
    if (formerIsolation != null) {
      connection.setTransactionIsolation(formerIsolation);
    }
    if (formerReadOnly != null) {
      connection.setReadOnly(formerReadOnly);
    }
  }

  private void discard() {
    succeeds(() -> connection.abort(Runnable::run));
    close();
  }

  private void close() {
    holder.release();
    succeeds(connection::close);
  }

  private interface Step {
    void run() throws SQLException;
  }

  private static boolean succeeds(Step step) {
    try {
      step.run();
      return true;
    } catch (Throwable failure) {
      return false;
    }
  }
}
