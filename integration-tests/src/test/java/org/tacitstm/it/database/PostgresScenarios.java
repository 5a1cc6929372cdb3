package org.tacitstm.it.database;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.postgresql.util.PGobject;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Transactions.Action;

class PostgresScenarios extends DataSourceScenarios {
  private static final String UNIQUE_VIOLATION = "23505";
  private static final String SCHEMA = "process" + ProcessHandle.current().pid();

  @Override
  String url() {
    return System.getProperty("postgres.url") + "&currentSchema=" + SCHEMA;
  }

  @Override
  String sessionQuery() {
    return "select pg_backend_pid()";
  }

  @Override
  String killStatement() {
    return "select pg_terminate_backend(?, 60000)";
  }

  @BeforeAll
  @Override
  void open() throws SQLException {
    try (Database first = new Database(url(), 1)) {
      first.update("create schema " + SCHEMA);
    }
    super.open();
    database.update("create table late (id int unique deferrable initially deferred)");
  }

  @Test
  void aRefusedCommitUndoesMemoryAndReachesTheCaller() {
    List<String> hooks = new ArrayList<>();
    Action duplicate =
        () -> {
          add(1);
          database.update("insert into late values (1), (1)");
          Stm.afterCommit(() -> hooks.add("committed"));
          Stm.afterRollback(() -> hooks.add("undone"));
        };

    SQLException refusal = assertThrows(SQLException.class, () -> committed(duplicate));

    assertEquals(UNIQUE_VIOLATION, refusal.getSQLState());
    assertEquals(List.of(), items);
    assertEquals(List.of("undone"), hooks);
  }

  @Test
  void aFailedStatementThatIsCaughtKeepsMemoryFromCommittingAlone() {
    Action swallowing =
        () -> {
          add(1);
          try {
            database.update("insert into item values (1)");
          } catch (SQLException duplicate) {
            items.add(2);
          }
        };

    SQLException refusal = assertThrows(SQLException.class, () -> committed(swallowing));

    assertEquals(UNIQUE_VIOLATION, ((SQLException) refusal.getCause()).getSQLState());
    assertEquals(List.of(), items);
  }

  @Test
  void savepointsOfFinishedCallsAreReleased() {
    committed(
        () -> {
          for (int id = 0; id < 50; id++) {
            int next = id;
            committed(() -> add(next));
          }
          // Each savepoint under which a row was written holds a lock, and locks can run out.
          String locks =
              "select count(*) from pg_locks"
                  + " where locktype = 'transactionid' and pid = pg_backend_pid()";
          assertEquals(List.of(1), database.column(locks));
        });
  }

  @Test
  void aDriversOwnMutableArgumentIsReadAsTheTransactionSeesIt() throws SQLException {
    PGobject number = new PGobject();
    number.setType("int4");
    number.setValue("1");
    rolledBack(
        () -> {
          number.setValue("2");
          assertEquals(List.of(2), database.column("select ?", number));
        });
    assertEquals("1", number.getValue());
  }

  @Test
  void aSerializationFailureOnlyRunsTheTransactionAgain() throws SQLException {
    assumeRevocable();
    CountDownLatch bothHaveRead = new CountDownLatch(2);
    CountDownLatch bothHaveWritten = new CountDownLatch(2);
    Background.inParallel(
        2,
        client ->
            committed(
                () -> {
                  try (Connection connection = database.source.getConnection()) {
                    connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
                  }
                  int sum = database.column("select sum(balance) from account").get(0);
                  meet(bothHaveRead);
                  database.update("update account set balance = ? where id = ?", sum + 1, client);
                  meet(bothHaveWritten);
                }));
    assertEquals(List.of(3), database.column("select sum(balance) from account"));
  }

  @Test
  void aConflictThatNeverEndsReachesTheCaller() {
    String raise = "do $$ begin raise serialization_failure; end $$";
    Action hopeless =
        () -> {
          add(1);
          database.update(raise);
        };

    assertEquals(
        "40001", assertThrows(SQLException.class, () -> committed(hopeless)).getSQLState());
    assertTrue(items.isEmpty());
  }
}
