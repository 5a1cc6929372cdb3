package org.tacitstm.it.database;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

class H2Scenarios extends DataSourceScenarios {
  @Override
  String url() {
    return "jdbc:h2:mem:scenarios;DB_CLOSE_DELAY=-1;LOCK_TIMEOUT=600000";
  }

  @Override
  String sessionQuery() {
    return "select session_id()";
  }

  @Override
  String killStatement() {
    return "select abort_session(?)";
  }

  @Test
  void anIrrevocableWaitForThePoolFailsIfItsHolderNeedsTheSameMemory() throws SQLException {
    try (Database small = new Database(url(), 1);
        Connection held = small.source.getConnection()) {
      assertEndsAsDeadlock(() -> small.column("select 1"));
      assertFalse(held.isClosed());
    }
  }

  @Test
  void aStatementThatWouldCommitIsRefused() {
    assertRefused(
        "CREATE", connection -> connection.createStatement().execute("create table t (k int)"));
    for (String sql : List.of("SET MODE regular", "SCRIPT NODATA", "SET TRANSACTION read only")) {
      assertRefused(sql.substring(0, 8), connection -> connection.createStatement().execute(sql));
    }
  }

  @Test
  void theSettingsThatAreAllowedCommitNothing() throws SQLException {
    String settings =
        "set @a = 1; set catalog scenarios; set lock_timeout 600000; set query_timeout 0; set schema public; set schema_search_path public; set time zone local";
    rolledBack(
        () -> {
          add(1);
          database.update(settings);
        });
    assertEquals(List.of(), database.column("select * from item"));
  }

  @Test
  void aFailedStatementThatIsCaughtLeavesTheRestToCommit() {
    committed(
        () -> {
          add(1);
          try {
            database.update("insert into item values (1)");
          } catch (SQLException duplicate) {
            add(2);
          }
        });
    assertEquals(List.of(1, 2), items);
  }
}
