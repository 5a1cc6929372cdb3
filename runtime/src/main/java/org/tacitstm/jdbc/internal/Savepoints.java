package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * The savepoints of an attempt's nested scopes. One is set only when a statement is about to run in
 * a scope that has none, and it serves all the open scopes that have run no statement so far. There
 * are never more savepoints than the scopes were deep.
 */
final class Savepoints {
  /** A savepoint, the scopes that were open when it was set, and the first that it serves. */
  private static final class Mark {
    final Savepoint savepoint;
    final long[] scopes;
    final int firstServed;

    Mark(Savepoint savepoint, long[] scopes, int firstServed) {
      this.savepoint = savepoint;
      this.scopes = scopes;
      this.firstServed = firstServed;
    }

    int scopesStillOpen(long[] open) {
      int mismatch = Arrays.mismatch(scopes, open);
      return mismatch < 0 ? open.length : mismatch;
    }
  }

  private final Connection connection;
  private final Consumer<Exception> onFailedUndo;
  private final Deque<Mark> marks = new ArrayDeque<>();

  Savepoints(Connection connection, Consumer<Exception> onFailedUndo) {
    this.connection = connection;
    this.onFailedUndo = onFailedUndo;
  }

  /** Precedes a statement. {@code open} identifies the open nested scopes, outermost first. */
  void cover(long[] open) throws SQLException {
    while (!marks.isEmpty() && marks.peek().scopesStillOpen(open) <= marks.peek().firstServed) {
      release(marks.pop());
    }
    int served = marks.isEmpty() ? 0 : marks.peek().scopesStillOpen(open);
    if (served < open.length) {
      Mark mark = new Mark(connection.setSavepoint(), open, served);
      marks.push(mark);
      CurrentTransaction.onUndo(() -> rollBackTo(mark));
    }
  }

  /** Follows the end of the database transaction, which takes its savepoints with it. */
  void forget() {
    marks.clear();
  }

  // Undoing goes from new to old. A mark that has been released has an older one to stand for it.
  private void rollBackTo(Mark mark) {
    if (marks.peek() != mark) {
      return;
    }
    marks.pop();
    try {
      connection.rollback(mark.savepoint);
      release(mark);
    } catch (SQLException | RuntimeException failure) {
      onFailedUndo.accept(failure);
    }
  }

  @SuppressWarnings("EmptyCatch") // Some databases cannot release one, and it only takes up room.
  private void release(Mark mark) {
    try {
      connection.releaseSavepoint(mark.savepoint);
    } catch (SQLException unsupported) {
    }
  }
}
