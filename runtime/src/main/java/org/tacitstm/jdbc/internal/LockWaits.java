package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collection;
import java.util.stream.Collectors;

/** Tells a call that waits for one of the database's locks from one that is only slow. */
final class LockWaits {
  enum Answer {
    BLOCKED_BY_SUSPECT,
    /** It waits, but there is no telling for whom. */
    BLOCKED,
    BLOCKED_BY_OTHERS,
    SLOW,
    /** The database is of another kind, or the pool has no connection to ask it with. */
    UNKNOWN
  }

  private static final String H2_WAITS =
      "select 1 from information_schema.sessions where blocker_id is not null";
  private static final String POSTGRES_SESSIONS =
      "select 1 from pg_stat_activity where datname = current_database() and ";

  private LockWaits() {}

  /** Asks on another connection, and so may block for as long as the pool likes. */
  static Answer ask(Holder caller, Collection<Holder> suspects) {
    try (Connection spare = caller.origin.open();
        Statement statement = spare.createStatement()) {
      try {
        return switch (spare.getMetaData().getDatabaseProductName()) {
          case "PostgreSQL" -> askPostgres(statement, caller, suspects);
          case "H2" -> finds(statement, H2_WAITS) ? Answer.BLOCKED : Answer.SLOW;
          default -> Answer.UNKNOWN;
        };
      } finally {
        if (!spare.getAutoCommit()) {
          spare.rollback();
        }
      }
    } catch (SQLException | RuntimeException failure) {
      return Answer.UNKNOWN;
    }
  }

  private static Answer askPostgres(Statement statement, Holder caller, Collection<Holder> suspects)
      throws SQLException {
    String own = POSTGRES_SESSIONS + "pid = " + PostgresDriver.process(caller.connection);
    if (!finds(statement, own)) {
      return Answer.UNKNOWN; // A proxy or a routing data source lies between.
    } else if (!finds(statement, own + " and wait_event_type = 'Lock'")) {
      return Answer.SLOW;
    }
    // Whomever a suspect blocks, since the caller may be further back in the queue.
    String blocked =
        suspects.stream()
            .map(suspect -> String.valueOf(PostgresDriver.process(suspect.connection)))
            .collect(Collectors.joining(",", "pg_blocking_pids(pid) && '{", "}'::int[]"));
    return finds(statement, POSTGRES_SESSIONS + blocked)
        ? Answer.BLOCKED_BY_SUSPECT
        : Answer.BLOCKED_BY_OTHERS;
  }

  private static boolean finds(Statement statement, String query) throws SQLException {
    try (ResultSet rows = statement.executeQuery(query)) {
      return rows.next();
    }
  }
}
