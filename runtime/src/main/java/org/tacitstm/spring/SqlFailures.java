package org.tacitstm.spring;

import java.sql.SQLException;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;
import org.springframework.transaction.TransactionSystemException;
import org.tacitstm.annotation.Untracked;

/** Reports a failed commit as Spring's own {@code JdbcTransactionManager} does. */
@Untracked
final class SqlFailures {
  private SqlFailures() {}

  static RuntimeException ofCommit(SQLException refusal) {
    DataAccessException translated =
        new SQLExceptionSubclassTranslator().translate("JDBC commit", null, refusal);
    return translated != null
        ? translated
        : new TransactionSystemException("JDBC commit failed", refusal);
  }
}
