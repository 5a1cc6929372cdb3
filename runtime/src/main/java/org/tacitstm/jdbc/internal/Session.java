package org.tacitstm.jdbc.internal;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One connection as the user holds it. All that a transaction opens share one real connection. */
final class Session {
  private final Connection connection;
  private final Holder holder;

  /** The attempt that opened it, unless it was opened outside a transaction. */
  private final @Nullable Enlistment owner;

  private final Connection proxy;
  private boolean closed;

  Session(Origin origin, Connection connection, @Nullable Enlistment owner) {
    this.connection = connection;
    this.owner = owner;
    holder = owner == null ? Holder.of(origin, connection) : owner.lease().holder;
    proxy = (Connection) new JdbcObject(connection, this, null, null).proxy();
  }

  Connection proxy() {
    return proxy;
  }

  boolean belongsToTransaction() {
    return owner != null;
  }

  /** Tells whether it was closed while the real connection had to stay open. */
  boolean isClosed() {
    return closed || (owner != null && !owner.uses(connection));
  }

  /** Returns the enlistment to make a call under, or null if the call is no part of one. */
  @Nullable Enlistment enlistmentFor(Method method, boolean needsOne) throws SQLException {
    Enlistment current = Enlistment.current();
    if (owner != null) {
      if (owner != current) {
        throw unusable(method);
      }
      return owner;
    }
    // Its cursors and batches could not be put back for another attempt.
    CurrentTransaction.beforeEffect(
        JdbcObject.nameOf(method) + " on a connection that was opened outside the transaction");
    if (current != null && current.uses(connection)) {
      return current;
    }
    return needsOne ? Enlistment.borrowing(holder) : null;
  }

  SQLException unusable(Method method) {
    return Refusals.because(
        JdbcObject.nameOf(method)
            + (closed
                ? " is refused, because the connection is closed"
                : " is refused, because the connection belongs to a transaction that has ended, is"
                    + " suspended or is another thread's"));
  }

  /** Closes it for the user. The real connection stays open for as long as the attempt uses it. */
  void close(@Nullable Enlistment user) {
    closed = true;
    if (user != null) {
      user.lease().closeAtEnd();
    }
  }

  /** Precedes the closing of the real connection, outside a transaction. */
  void release() {
    holder.release();
  }

  /** Tells whether a method of {@link Connection} is one for {@link #control}. */
  static boolean controlsTransaction(Method method) {
    return switch (method.getName()) {
      case "commit",
          "rollback",
          "abort",
          "setSavepoint",
          "releaseSavepoint",
          "setAutoCommit",
          "setTransactionIsolation",
          "setReadOnly" ->
          true;
      default -> false;
    };
  }

  /** Stands for a method that begins, ends or configures a database transaction. */
  void control(Method method, @Nullable Object[] arguments, Enlistment enlistment)
      throws SQLException {
    switch (method.getName()) {
      case "setAutoCommit" -> {
        if (Objects.equals(arguments[0], true)) {
          throw Refusals.transactionControl("Connection.setAutoCommit(true)");
        }
      }
      case "setTransactionIsolation" -> {
        int level = (Integer) Objects.requireNonNull(arguments[0]);
        if (level != connection.getTransactionIsolation()) {
          requireNoStatementYet(method, enlistment);
          enlistment.lease().setIsolation(level);
        }
      }
      case "setReadOnly" -> {
        boolean readOnly = Objects.equals(arguments[0], true);
        if (readOnly != connection.isReadOnly()) {
          requireNoStatementYet(method, enlistment);
          enlistment.lease().setReadOnly(readOnly);
        }
      }
      case "rollback", "abort" -> {
        SQLException refusal = Refusals.transactionControl(JdbcObject.nameOf(method) + "()");
        enlistment.oweRollback(refusal);
        throw refusal;
      }
      default -> throw Refusals.transactionControl(JdbcObject.nameOf(method) + "()");
    }
  }

  // Some drivers commit when such a setting changes.
  private static void requireNoStatementYet(Method method, Enlistment enlistment)
      throws SQLException {
    if (enlistment.hasRunStatements()) {
      throw Refusals.because(
          JdbcObject.nameOf(method) + " is refused after the transaction's first statement");
    }
  }
}
