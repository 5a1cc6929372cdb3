package org.tacitstm.spring;

import java.sql.SQLException;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.tacitstm.annotation.Untracked;

/** Reports a failed commit as Spring's own {@code JdbcTransactionManager} does. */
@Untracked
final class SqlFailures {
  /** The SQL state of a transaction that an earlier failure has left unable to commit. */
  private static final String ROLLED_BACK = "40000";

  private SqlFailures() {}

  static RuntimeException ofCommit(SQLException refusal) {
    // Spring would report a lost lock, which invites the caller to try again.
    if (ROLLED_BACK.equals(refusal.getSQLState())) {
      return new UnexpectedRollbackException(
          "JDBC commit failed: " + refusal.getMessage(), refusal);
    }
    DataAccessException translated =
        new SQLExceptionSubclassTranslator().translate("JDBC commit", null, refusal);
    return translated != null
        ? translated
        : new TransactionSystemException("JDBC commit failed", refusal);
  }
}
