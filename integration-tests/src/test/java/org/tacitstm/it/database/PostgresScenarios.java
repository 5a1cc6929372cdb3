package org.tacitstm.it.database;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.assertMentions;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;
import static org.tacitstm.it.support.Transactions.unchecked;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;
import org.postgresql.util.PGobject;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Transactions.Action;
import org.tacitstm.spring.AtomicTransactionManager;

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
  void aCommitThatWaitsForARowGivesWayToItsHolder() throws SQLException {
    assumeRevocable();
    int[] count = {0};
    CountDownLatch holdsMemory = new CountDownLatch(2);
    Background<Void> client;
    try (Connection held = database.source.getConnection()) {
      held.setAutoCommit(false);
      held.createStatement().execute("insert into late values (7)");
      client =
          Background.run(
              () ->
                  committed(
                      () -> {
                        add(1);
                        database.update("insert into late values (7)");
                        count[0]++;
                        meet(holdsMemory);
                      }));
      meet(holdsMemory);
      // Too late to cancel a statement: only the commit is left.
      awaitThat("the commit's wait", () -> anySessionWaitsFor(held));
      committed(() -> count[0]++);
      held.rollback();
    }
    client.result();
    assertEquals(2, count[0]);
    assertEquals(List.of(7), database.column("delete from late returning id"));
  }

  /** For a slow scenario of a transaction that runs alone, as it does under any algorithm. */
  private static void assumeNotAuto() {
    assumeFalse(Stm.algorithm().equals("auto"), "The JVM for auto has the most to do");
  }

  private static boolean anySessionWaitsFor(Connection held) {
    String query = "select 1 from pg_locks where pg_backend_pid() = any(pg_blocking_pids(pid))";
    try (Statement statement = held.createStatement()) {
      return statement.executeQuery(query).next();
    } catch (SQLException failure) {
      throw new AssertionError(failure);
    }
  }

  @Test
  void aSlowStatementIsNotTakenForADeadlock() throws SQLException {
    assumeNotAuto();
    CountDownLatch holdsMemory = new CountDownLatch(2);
    try (Connection held = database.source.getConnection()) {
      held.setAutoCommit(false);
      held.createStatement().execute("update account set balance = 1 where id = 0");
      Background<Void> client =
          Background.run(
              () ->
                  committed(
                      () -> {
                        Stm.becomeIrrevocable();
                        add(1);
                        meet(holdsMemory);
                        database.update("select pg_sleep(1.7)");
                      }));
      meet(holdsMemory);
      assertEquals(1, Stm.atomic(items::size));
      client.result();
      held.rollback();
    }
  }

  @Test
  void aNewTransactionThatWaitsForTheSuspendedOnesRowFails() {
    assumeNotAuto();
    TransactionTemplate apart =
        new TransactionTemplate(new AtomicTransactionManager(database.source));
    apart.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
    Action sameRow = () -> database.update("insert into item values (1)");
    Action outer =
        () -> {
          add(1);
          apart.executeWithoutResult(status -> unchecked(sameRow));
        };

    assertMentions(
        assertThrows(SQLException.class, () -> committed(outer)), "Tacit ended a deadlock");
    assertEquals(List.of(), items);
  }

  @Test
  void aCaughtFailureOfTheDriversOwnObjectKeepsMemoryFromCommittingAlone() {
    Action swallowing =
        () -> {
          add(1);
          try (Connection connection = database.source.getConnection()) {
            copyToNowhere(connection.unwrap(PGConnection.class));
          } catch (SQLException missing) {
            items.add(2);
          }
        };

    assertThrows(SQLException.class, () -> committed(swallowing));
    assertEquals(List.of(), items);
  }

  @Untracked // Or the rollback would warn of what it leaves in the driver.
  private static void copyToNowhere(PGConnection connection) throws SQLException {
    connection.getCopyAPI().copyIn("copy nowhere from stdin");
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
