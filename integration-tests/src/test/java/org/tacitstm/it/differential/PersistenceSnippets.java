package org.tacitstm.it.differential;

import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.on;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.store.storage.embedded.types.EmbeddedStorage;
import org.eclipse.store.storage.embedded.types.EmbeddedStorageManager;
import org.h2.jdbcx.JdbcDataSource;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Frameworks whose state has to stay in step with a database or with files. */
class PersistenceSnippets {
  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  @Entity(name = "Ticket")
  public static class Ticket {
    @Id int id;

    Ticket() {}

    Ticket(int id) {
      this.id = id;
    }
  }

  private record Database(JdbcTemplate sql, DataSourceTransactionManager manager) {
    Integer rows() {
      return sql.queryForObject("select count(*) from debits", Integer.class);
    }
  }

  private record Joined(Database database, TransactionStatus outer) {}

  @AfterEach
  void closeAll() throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }

  @TestFactory
  Stream<DynamicTest> spring() {
    return tests(
        on("an update", this::database, base -> base.sql.update("insert into debits values (1)"))
            .seenAs(Database::rows)
            .output(),
        on(
                "a whole transaction",
                this::database,
                base ->
                    new TransactionTemplate(base.manager)
                        .execute(status -> base.sql.update("insert into debits values (1)")))
            .seenAs(base -> base.rows() + " " + TransactionSynchronizationManager.getResourceMap())
            .output(),
        doing(
                "a failure that dooms the outer transaction",
                this::joined,
                joined ->
                    new TransactionTemplate(joined.database.manager)
                        .executeWithoutResult(TransactionStatus::setRollbackOnly))
            .seenAs(joined -> joined.outer.isRollbackOnly())
            .output());
  }

  @TestFactory
  Stream<DynamicTest> aPoolOfConnections() {
    HikariDataSource pool = new HikariDataSource();
    pool.setDataSource(dataSource());
    pool.setMaximumPoolSize(1);
    open.push(pool);
    return tests(
        on(
                "a borrowed connection",
                () -> pool,
                source -> {
                  try (Connection connection = source.getConnection()) {
                    return connection.isValid(0);
                  }
                })
            .seenAs(source -> source.getHikariPoolMXBean().getActiveConnections())
            .output());
  }

  @TestFactory
  Stream<DynamicTest> hibernate() {
    Configuration configuration =
        new Configuration()
            .addAnnotatedClass(Ticket.class)
            .setProperty("hibernate.hbm2ddl.auto", "create");
    configuration.getProperties().put("hibernate.connection.datasource", dataSource());
    SessionFactory factory = configuration.buildSessionFactory();
    open.push(factory);
    return tests(
        doing(
                "an entity that is persisted",
                () -> session(factory),
                PersistenceSnippets::persistNext)
            .seenAs(session -> session.getStatistics().getEntityCount() + " " + session.isDirty())
            .kept("SessionImpl.persist"),
        doing(
                "a flush",
                () -> session(factory),
                session -> {
                  persistNext(session);
                  session.flush();
                })
            .seenAs(session -> session.createQuery("select id from Ticket", Integer.class).list())
            .kept("SessionImpl.flush"));
  }

  @TestFactory
  Stream<DynamicTest> eclipseStore(@TempDir Path folder) {
    return tests(
        on(
                "a stored object",
                () -> storage(folder),
                storage -> storage.store(new ArrayList<>(List.of("order"))) > 0)
            .seenAs(storage -> storage.createStorageStatistics().liveDataLength() > 0)
            .kept(".store"));
  }

  private static void persistNext(Session session) {
    session.persist(new Ticket(session.getStatistics().getEntityCount()));
  }

  /** Ends the last state's work, whose locks the next would wait for. */
  private Session session(SessionFactory factory) throws Exception {
    if (open.peek() != factory) {
      open.pop().close();
    }
    Session session = factory.openSession();
    session.beginTransaction();
    open.push(
        () -> {
          session.getTransaction().rollback();
          session.close();
        });
    return session;
  }

  private EmbeddedStorageManager storage(Path folder) throws Exception {
    closeAll();
    EmbeddedStorageManager storage =
        EmbeddedStorage.start(Files.createTempDirectory(folder, "store"));
    open.push(storage);
    return storage;
  }

  private Database database() {
    JdbcDataSource source = dataSource();
    Database database =
        new Database(new JdbcTemplate(source), new DataSourceTransactionManager(source));
    database.sql.execute("create table debits (amount int)");
    return database;
  }

  private Joined joined() throws Exception {
    closeAll();
    Database database = database();
    TransactionStatus outer = database.manager.getTransaction(null);
    open.push(() -> database.manager.rollback(outer));
    return new Joined(database, outer);
  }

  private static JdbcDataSource dataSource() {
    JdbcDataSource source = new JdbcDataSource();
    source.setURL("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
    return source;
  }
}
