package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.List;
import java.util.Set;
import org.tacitstm.jdbc.internal.SqlText.Opening;

/** The uses of a connection that would put the database out of step with memory. */
final class Refusals {
  private static final String INVALID_TRANSACTION_STATE = "25000";

  private static final Set<String> TRANSACTION_CONTROL =
      Set.of(
          "COMMIT",
          "ROLLBACK",
          "ABORT",
          "END",
          "START",
          "SAVEPOINT",
          "RELEASE",
          "SET AUTOCOMMIT",
          "PREPARE TRANSACTION");

  /** A database that commits before it defines data does so before the others too. */
  private static final Set<String> DATA_DEFINITION =
      Set.of(
          "CREATE",
          "ALTER",
          "DROP",
          "TRUNCATE",
          "RENAME",
          "COMMENT",
          "GRANT",
          "REVOKE",
          "ANALYZE",
          "DECLARE LOCAL",
          "DECLARE GLOBAL",
          "FLUSH",
          "LOCK TABLES",
          "UNLOCK TABLES",
          "OPTIMIZE",
          "REPAIR",
          "RUNSCRIPT",
          "SCRIPT");

  /** H2 commits before nearly any other setting. A variable's name is no word. */
  private static final Set<String> SAFE_SETTINGS_OF_H2 =
      Set.of(
          "", "CATALOG", "LOCK_TIMEOUT", "QUERY_TIMEOUT", "SCHEMA", "SCHEMA_SEARCH_PATH", "TIME");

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

  /** Refuses SQL in which a statement's first words show that it would end the transaction. */
  static void checkSql(String sql, Connection connection) throws SQLException {
    List<Opening> openings = SqlText.openings(sql);
    for (int i = 0; i < openings.size(); i++) {
      checkStatement(openings.get(i), i == 0, connection);
    }
  }

  private static void checkStatement(Opening opening, boolean isFirst, Connection connection)
      throws SQLException {
    // After a semicolon, END more likely closes a block of procedural code.
    if (opening.isAmong(TRANSACTION_CONTROL) && (isFirst || !opening.first().equals("END"))) {
      throw transactionControl("The SQL statement " + opening);
    }
    if (commitsAtOnce(opening, connection)) {
      throw because(
          "The SQL statement "
              + opening
              + " is refused in a transaction, because this database would commit at once. Run it"
              + " outside the transaction.");
    }
  }

  private static boolean commitsAtOnce(Opening opening, Connection connection) throws SQLException {
    if (opening.first().equals("SET")) {
      return !SAFE_SETTINGS_OF_H2.contains(opening.second())
          && "H2".equals(connection.getMetaData().getDatabaseProductName());
    }
    return opening.isAmong(DATA_DEFINITION)
        && connection.getMetaData().dataDefinitionCausesTransactionCommit();
  }
}
