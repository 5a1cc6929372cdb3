package org.tacitstm.it.database;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.assertMentions;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;
import static org.tacitstm.it.support.Transactions.unchecked;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.Transactions.Action;
import org.tacitstm.jdbc.AtomicDataSource;

/** What holds on every database. Each scenario ends by comparing {@link #items} with its table. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class DataSourceScenarios {
  private static final int CONNECTIONS = 3;

  Database database;
  List<Integer> items;

  abstract String url();

  /** Returns a query for the identity of the database session that runs it. */
  abstract String sessionQuery();

  /** Returns a statement that ends the session given as its parameter. */
  abstract String killStatement();

  @BeforeAll
  void open() throws SQLException {
    database = new Database(url(), CONNECTIONS);
    database.update("create table item (id int primary key)");
    database.update("create table account (id int primary key, balance int)");
    database.update("create table note (bytes bytea, words varchar(99), at timestamp)");
  }

  @AfterAll
  void close() {
    database.close();
  }

  @BeforeEach
  void reset() throws SQLException {
    items = new ArrayList<>();
    for (String table : List.of("item", "account", "note")) {
      database.update("delete from " + table);
    }
    database.update("insert into account values (0, 0), (1, 0), (2, 0), (3, 0)");
  }

  @AfterEach
  void audit() throws SQLException {
    database.assertAllConnectionsAreBack();
    assertEquals(
        items.stream().sorted().toList(), database.column("select id from item order by id"));
  }

  void add(int id) throws SQLException {
    items.add(id);
    database.update("insert into item values (?)", id);
  }

  @Test
  void connectionsShareOneTransactionThatOthersSeeOnlyOnceItCommits() {
    committed(
        () -> {
          add(1);
          add(2);
          assertEquals(List.of(1, 2), database.column("select id from item order by id"));
          assertEquals(0, committedRows());
        });
    assertEquals(List.of(1, 2), items);
  }

  @Test
  void anExceptionUndoesBothUnlessItCommits() {
    rolledBack(() -> add(1));
    assertThrows(IllegalStateException.class, () -> addAndThrow(2));
    assertEquals(List.of(2), items);
  }

  @Atomic(commitOn = IllegalStateException.class)
  private void addAndThrow(int id) throws SQLException {
    add(id);
    throw new IllegalStateException();
  }

  @Test
  void rollbackOnlyUndoesBoth() {
    committed(
        () -> {
          add(1);
          Stm.setRollbackOnly();
        });
    assertEquals(List.of(), items);
  }

  @Test
  void aFailedStatementUndoesOnlyTheNestedCallThatItLeaves() {
    committed(
        () -> {
          add(1);
          try {
            committed(
                () -> {
                  add(2);
                  add(1);
                });
          } catch (Exception duplicate) {
            add(3);
          }
        });
    assertEquals(List.of(1, 3), items);
  }

  @Test
  void anyShapeOfNestedCallsLeavesMemoryAndRowsAlike() {
    for (int seed = 0; seed < 30; seed++) {
      int[] plan = new Random(seed).ints(40, 0, 7).toArray();
      int firstId = 100 * seed;
      committed(() -> follow(plan, 0, firstId));
    }
    assertFalse(items.isEmpty());
  }

  /** Adds, enters scopes that commit or fail, and leaves them. Returns where the plan goes on. */
  private int follow(int[] plan, int start, int firstId) throws SQLException {
    int step = start;
    while (step < plan.length) {
      int action = plan[step++];
      if (action < 2) {
        add(firstId + step);
      } else if (action < 5) {
        try {
          step = followNested(plan, step, firstId, action == 4);
        } catch (Undone undone) {
          step = undone.step;
        }
      } else if (start > 0) {
        break;
      }
    }
    return step;
  }

  @Atomic
  private int followNested(int[] plan, int start, int firstId, boolean fails) throws SQLException {
    int step = follow(plan, start, firstId);
    if (fails) {
      throw new Undone(step);
    }
    return step;
  }

  private static final class Undone extends RuntimeException {
    final int step;

    Undone(int step) {
      this.step = step;
    }
  }

  @Test
  void mutableArgumentsAreReadAsTheTransactionSeesThemWhenTheyAreSet() {
    byte[] bytes = {1, 2};
    Timestamp time = Timestamp.valueOf("2000-01-01 00:00:00");
    Timestamp later = Timestamp.valueOf("2020-02-02 02:02:02");
    committed(
        () -> {
          bytes[0] = 7;
          time.setTime(later.getTime());
          try (Connection connection = database.source.getConnection();
              PreparedStatement insert =
                  connection.prepareStatement("insert into note values (?, ?, ?)")) {
            insert.setBytes(1, bytes);
            insert.setCharacterStream(2, new StringReader("words, and more"), 5);
            insert.setTimestamp(3, time);
            insert.execute();
            insert.setBinaryStream(1, new ByteArrayInputStream(bytes));
            bytes[1] = 9;
            insert.execute();
            ResultSet rows = connection.createStatement().executeQuery("select * from note");
            for (int row = 0; row < 2; row++) {
              assertTrue(rows.next());
              assertArrayEquals(new byte[] {7, 2}, rows.getBinaryStream(1).readAllBytes());
              assertEquals("words", rows.getString(2));
              assertEquals('w', rows.getCharacterStream(2).read());
              assertEquals(later, rows.getTimestamp(3));
            }
          }
        });
  }

  @Test
  void theUsersOwnTransactionControlIsRefusedByName() {
    assertRefused("Connection.commit()", connection -> connection.commit());
    assertRefused("Connection.rollback()", connection -> connection.rollback());
    assertRefused("Connection.setSavepoint()", connection -> connection.setSavepoint());
    assertRefused("setAutoCommit(true)", connection -> connection.setAutoCommit(true));
    assertRefused("COMMIT", connection -> connection.createStatement().execute("/**/ commit"));
    assertRefused(
        "COMMIT", connection -> connection.createStatement().execute("select ';'; -- x\n commit"));
    assertRefused("ROLLBACK", connection -> connection.prepareStatement("rollback").execute());
    assertRefused(
        "setTransactionIsolation",
        connection -> connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE));
    assertRefused("commit()", connection -> connection.getMetaData().getConnection().commit());
    assertRefused("commit()", connection -> connection.unwrap(Connection.class).commit());
    assertRefused(
        "commit()",
        connection ->
            connection
                .createStatement()
                .executeQuery("select 1")
                .getStatement()
                .getConnection()
                .commit());
  }

  @Test
  void workIsNotCommittedAfterARefusedRollbackIsCaught() {
    assertRefused(
        "Connection.rollback()",
        connection -> {
          try {
            connection.rollback();
          } catch (SQLException ignored) {
            add(2);
          }
        });
  }

  @Test
  void aSecondDataSourceIsRefusedButASecondWrapperIsNot() {
    try (Database other = new Database(url(), 1)) {
      assertRefused("second data source", connection -> other.source.getConnection());
    }
    assertSame(database.source, AtomicDataSource.wrap(database.source));
    committed(
        () -> {
          add(1);
          AtomicDataSource.wrap(database.pool).getConnection().close();
        });
  }

  @Test
  void aBatchWithCommandsOfAnUndoneCallIsRefused() {
    assertRefused(
        "executeBatch",
        connection -> {
          Statement statement = connection.createStatement();
          rolledBack(() -> statement.addBatch("insert into item values (2)"));
          statement.executeBatch();
        });
    committed(
        () -> {
          Statement statement = database.source.getConnection().createStatement();
          rolledBack(() -> statement.addBatch("insert into item values (2)"));
          statement.clearBatch();
          committed(() -> statement.addBatch("insert into item values (3)"));
          items.add(3);
          statement.executeBatch();
        });
  }

  @Test
  void aConnectionEndsWithItsTransaction() throws SQLException {
    Connection[] kept = {null};
    committed(() -> kept[0] = database.source.getConnection());

    assertTrue(kept[0].isClosed());
    assertMentions(assertThrows(SQLException.class, kept[0]::createStatement), "has ended");
    kept[0].close();
  }

  @Test
  void outsideATransactionItIsPlainJdbc() throws SQLException {
    try (Connection connection = database.source.getConnection();
        Statement statement = connection.createStatement()) {
      assertTrue(connection.getAutoCommit());
      connection.setAutoCommit(false);
      statement.execute("insert into item values (1)");
      connection.rollback();
      statement.execute("insert into item values (2)");
      connection.commit();
      items.add(2);
    }
  }

  @Test
  void aConnectionOpenedBeforehandJoinsUnlessItHasATransactionOfItsOwn() throws SQLException {
    try (Connection connection = database.source.getConnection();
        Statement statement = connection.createStatement()) {
      rolledBack(() -> statement.execute("insert into item values (1)"));
      committed(
          () -> {
            items.add(2);
            statement.execute("insert into item values (2)");
            add(3);
          });
      assertTrue(connection.getAutoCommit());
      assertRefused("opened outside", other -> statement.execute("insert into item values (4)"));

      connection.setAutoCommit(false);
      Action insert = () -> statement.execute("insert into item values (5)");
      assertMentions(assertThrows(SQLException.class, () -> committed(insert)), "of its own");
    }
    assertEquals(List.of(2, 3), items);
  }

  @Test
  void memoryIsUndoneIfTheConnectionIsKilledBeforeTheCommit() {
    assertThrows(
        SQLException.class,
        () ->
            committed(
                () -> {
                  add(1);
                  kill(database.column(sessionQuery()).get(0));
                }));
    assertEquals(List.of(), items);
    database.pool.getHikariPoolMXBean().softEvictConnections();
  }

  @Test
  void concurrentClientsWithFailuresAndKilledConnectionsKeepBothInStep() throws SQLException {
    int[] balances = new int[4];
    AtomicInteger done = new AtomicInteger();
    Background.inParallel(
        2 * CONNECTIONS,
        client -> {
          Random random = new Random(client);
          for (int round = 0; round < 20; round++) {
            int from = random.nextInt(4);
            int to = (from + 1 + random.nextInt(3)) % 4;
            int fate = random.nextInt(20);
            try {
              transfer(balances, from, to, fate);
              done.incrementAndGet();
            } catch (Rollback | SQLException failure) {
              // A pool may hand out a killed connection again, so any client can meet one.
              assertTrue(failure instanceof SQLException || fate == 1, failure::toString);
              if (fate == 2) {
                database.pool.getHikariPoolMXBean().softEvictConnections();
              }
            }
          }
        });
    database.pool.getHikariPoolMXBean().softEvictConnections();

    assertTrue(done.get() > 20, done::toString);
    assertEquals(0, IntStream.of(balances).sum());
    assertEquals(
        Arrays.stream(balances).boxed().toList(),
        database.column("select balance from account order by id"));
  }

  /** Takes rows and memory in either order, so that waits form cycles through both. */
  @Atomic
  private void transfer(int[] balances, int from, int to, int fate) throws SQLException {
    if (fate % 2 == 0) {
      balances[from]--;
    }
    database.update("update account set balance = balance - 1 where id = ?", from);
    if (fate == 3) {
      Stm.becomeIrrevocable();
    }
    balances[to]++;
    if (fate == 1) {
      throw new Rollback();
    }
    database.update("update account set balance = balance + 1 where id = ?", to);
    if (fate % 2 != 0) {
      balances[from]--;
    }
    if (fate == 2) {
      kill(database.column(sessionQuery()).get(0));
    }
  }

  @Test
  void retryRollsBackAndReturnsTheConnectionWhileItWaits() {
    assumeRevocable();
    boolean[] open = {false};
    AtomicInteger attempts = new AtomicInteger();
    Background<Void> waiter =
        Background.run(
            () ->
                committed(
                    () -> {
                      add(1);
                      Stm.afterRollback(attempts::incrementAndGet);
                      if (!open[0]) {
                        Stm.retry();
                      }
                    }));
    awaitThat(
        "a wait without a connection",
        () ->
            waiter.isDone()
                || (attempts.get() > 0
                    && database.pool.getHikariPoolMXBean().getActiveConnections() == 0));
    committed(() -> open[0] = true);
    waiter.result();
    assertEquals(List.of(1), items);
  }

  @Test
  void orElseUndoesTheRowsOfTheBranchThatRetries() {
    assumeRevocable();
    Stm.orElse(
        () -> {
          unchecked(() -> add(1));
          Stm.retry();
          return 1;
        },
        () -> {
          unchecked(() -> add(2));
          return 2;
        });
    assertEquals(List.of(2), items);
  }

  @Test
  void transactionsOverlapAndTheDatabasesDeadlockOnlyRunsOneAgain() throws SQLException {
    assumeRevocable();
    long irrevocable = Stm.statistics().irrevocable();
    CountDownLatch bothHoldARow = new CountDownLatch(2);
    Background.inParallel(
        2,
        client ->
            committed(
                () -> {
                  database.update("update account set balance = balance + 1 where id = ?", client);
                  meet(bothHoldARow);
                  database.update(
                      "update account set balance = balance + 1 where id = ?", 1 - client);
                }));
    assertEquals(List.of(2, 2, 0, 0), database.column("select balance from account order by id"));
    assertEquals(irrevocable, Stm.statistics().irrevocable());
  }

  @Test
  void aWaitForThePoolEndsWhenAConnectionsHolderNeedsTheSameMemory() throws SQLException {
    assumeRevocable();
    int[] count = {0};
    try (Database small = new Database(url(), 1)) {
      Background<Boolean> client;
      try (Connection held = small.source.getConnection()) {
        client =
            Background.call(
                () -> {
                  committed(
                      () -> {
                        count[0]++;
                        small.column("select 1");
                      });
                  return Thread.interrupted();
                });
        awaitThat(
            "a wait for the pool",
            () -> small.pool.getHikariPoolMXBean().getThreadsAwaitingConnection() > 0);
        committed(() -> count[0]++);
        assertFalse(held.isClosed());
      }
      assertFalse(client.result(), "left interrupted");
    }
    assertEquals(2, count[0]);
  }

  @Test
  void aWaitForARowEndsWhenItsHolderNeedsTheSameMemory() throws SQLException {
    assumeRevocable();
    int[] count = {0};
    CountDownLatch holdsMemory = new CountDownLatch(2);
    Background<Void> client;
    try (Connection held = database.pool.getConnection()) {
      held.setAutoCommit(false);
      held.createStatement().execute("update account set balance = 1 where id = 0");
      client =
          Background.run(
              () ->
                  committed(
                      () -> {
                        database.column("select 1");
                        count[0]++;
                        meet(holdsMemory);
                        database.update("update account set balance = balance + 1 where id = 0");
                      }));
      meet(holdsMemory);
      committed(() -> count[0]++);
      held.commit();
    }
    client.result();
    assertEquals(2, count[0]);
    assertEquals(List.of(2), database.column("select balance from account where id = 0"));
  }

  @Test
  void anIrrevocableWaitForARowFailsIfItsHolderNeedsTheSameMemory() throws SQLException {
    try (Connection held = database.source.getConnection()) {
      held.setAutoCommit(false);
      held.createStatement().execute("update account set balance = 1 where id = 0");
      assertEndsAsDeadlock(() -> database.update("update account set balance = 2 where id = 0"));
      held.commit();
    }
    assertEquals(List.of(1), database.column("select balance from account where id = 0"));
  }

  /** Makes an irrevocable transaction block in a call, and then needs its memory. */
  void assertEndsAsDeadlock(Action blocking) {
    CountDownLatch holdsMemory = new CountDownLatch(2);
    Action victim =
        () -> {
          Stm.becomeIrrevocable();
          items.add(-1);
          meet(holdsMemory);
          blocking.run();
        };
    Background<SQLException> client =
        Background.call(() -> assertThrows(SQLException.class, () -> committed(victim)));
    meet(holdsMemory);
    assertEquals(0, Stm.atomic(items::size));
    assertEquals("40001", client.result().getSQLState());
    assertMentions(client.result(), "Tacit ended a deadlock");
  }

  @Test
  void quotedSemicolonsBeginNoStatement() {
    String sql = "select /* ; commit */ length('a; commit') as \"; rollback\" -- ; commit";
    committed(() -> assertEquals(List.of(9), database.column(sql)));
  }

  interface Misuse {
    void on(Connection connection) throws SQLException;
  }

  /** Asserts that a misuse after an insert is refused, and that the insert is undone. */
  void assertRefused(String name, Misuse misuse) {
    Action action =
        () -> {
          add(-1);
          try (Connection connection = database.source.getConnection()) {
            misuse.on(connection);
          }
        };
    assertMentions(assertThrows(SQLException.class, () -> committed(action)), name, "refused");
    assertFalse(items.contains(-1));
  }

  static void assumeRevocable() {
    assumeTrue(Stm.algorithm().equals("auto"), "Other algorithms use a database irrevocably");
  }

  @Untracked
  static void meet(CountDownLatch everyone) {
    everyone.countDown();
    awaitThat("the other thread", () -> everyone.getCount() == 0);
  }

  @Untracked
  private void kill(int session) throws SQLException {
    try (Connection own = DriverManager.getConnection(url());
        PreparedStatement statement = own.prepareStatement(killStatement())) {
      statement.setInt(1, session);
      statement.execute();
    }
  }

  @Untracked
  private int committedRows() throws SQLException {
    try (Connection own = database.pool.getConnection();
        ResultSet rows = own.createStatement().executeQuery("select count(*) from item")) {
      rows.next();
      return rows.getInt(1);
    }
  }
}
