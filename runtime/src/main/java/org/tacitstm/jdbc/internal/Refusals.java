package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.List;
import java.util.Set;

/** The uses of a connection that would put the database out of step with memory. */
final class Refusals {
  private static final String INVALID_TRANSACTION_STATE = "25000";

  private static final Set<String> TRANSACTION_CONTROL =
      Set.of(
          "COMMIT", "ROLLBACK", "ABORT", "END", "START", "SAVEPOINT", "RELEASE", "SET AUTOCOMMIT");
  private static final Set<String> DATA_DEFINITION =
      Set.of(
          "CREATE", "ALTER", "DROP", "TRUNCATE", "RENAME", "COMMENT", "GRANT", "REVOKE", "ANALYZE");

  private Refusals() {}

  static SQLException because(String reason) {
    return new SQLNonTransientException(reason, INVALID_TRANSACTION_STATE);
  }

  static SQLException transactionControl(String call) {
    return because(
        call
            + " is refused in a transaction, because the database commits and rolls back with"
            + " memory. Return from the atomic call to commit, throw or call Stm.setRollbackOnly()"
            + " to roll back, and nest an atomic call for a savepoint.");
  }

  /** Refuses SQL in which a statement's first word shows that it would end the transaction. */
  static void checkSql(String sql, Connection connection) throws SQLException {
    List<String> words = SqlText.firstWords(sql);
    for (int i = 0; i < words.size(); i++) {
      checkStatement(words.get(i), i == 0, connection);
    }
  }

  private static void checkStatement(String word, boolean isFirst, Connection connection)
      throws SQLException {
    // After a semicolon, END more likely closes a block of procedural code.
    if (TRANSACTION_CONTROL.contains(word) && (isFirst || !word.equals("END"))) {
      throw transactionControl("The SQL statement " + word);
    }
    if (DATA_DEFINITION.contains(word)
        && connection.getMetaData().dataDefinitionCausesTransactionCommit()) {
      throw because(
          "The SQL statement "
              + word
              + " is refused in a transaction, because this database would commit at once. Run it"
              + " outside the transaction.");
    }
  }
}
