package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The uses of a connection that would put the database out of step with memory. */
final class Refusals {
  private static final String INVALID_TRANSACTION_STATE = "25000";

  private static final Pattern FIRST_WORD =
      Pattern.compile("(?is)(?:\\s++|--[^\\n]*+|/\\*.*?\\*/)*+(set\\s+autocommit|\\w+)");
  private static final Set<String> TRANSACTION_CONTROL =
      Set.of("COMMIT", "ROLLBACK", "ABORT", "END", "START", "SAVEPOINT", "RELEASE");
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

  /** Refuses a statement whose first word shows that it would end the database transaction. */
  static void checkSql(String sql, Connection connection) throws SQLException {
    Matcher start = FIRST_WORD.matcher(sql);
    if (!start.lookingAt()) {
      return;
    }
    String word = start.group(1).toUpperCase(Locale.ROOT);
    if (TRANSACTION_CONTROL.contains(word) || word.endsWith("AUTOCOMMIT")) {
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
