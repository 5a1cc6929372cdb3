package org.tacitstm.it.database;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.tacitstm.it.support.Transactions.committed;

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
