package org.tacitstm.it.database;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.database.DataSourceScenarios.assumeRevocable;
import static org.tacitstm.it.support.Transactions.assertMentions;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;
import static org.tacitstm.it.support.Transactions.unchecked;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.Timestamp;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.event.EventListener;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.DataClassRowMapper;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.support.GeneratedKeyHolder;
import org.springframework.jdbc.support.KeyHolder;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionPhase;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.Transactions;
import org.tacitstm.it.support.Transactions.Action;
import org.tacitstm.spring.AtomicTransactionManager;

/** {@code @Transactional} over memory and H2. Each scenario ends by comparing the two. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SpringScenarios {
  @EnableTransactionManagement
  static class Service {
    final List<String> heard = new ArrayList<>();

    List<String> heard() {
      return heard;
    }

    @Transactional
    public void required(Action action) throws Throwable {
      action.run();
    }

    @Transactional(rollbackFor = IOException.class, noRollbackFor = Rollback.class)
    public void withOwnRules(Action action) throws Throwable {
      action.run();
    }

    @Transactional(propagation = Propagation.NESTED)
    public void nested(Action action) throws Throwable {
      action.run();
    }

    @Transactional(propagation = Propagation.REQUIRES_NEW)
    public void requiresNew(Action action) throws Throwable {
      action.run();
    }

    @Transactional(propagation = Propagation.NOT_SUPPORTED)
    public void notSupported(Action action) throws Throwable {
      action.run();
    }

    @Transactional(isolation = Isolation.SERIALIZABLE, timeout = 600)
    public void serializable(Action action) throws Throwable {
      action.run();
    }

    @EventListener
    public void run(Runnable event) {
      event.run();
    }

    @TransactionalEventListener(phase = TransactionPhase.BEFORE_COMMIT)
    public void beforeCommit(String event) {
      heard.add("before " + event + " " + Stm.inTransaction());
    }

    @TransactionalEventListener
    public void afterCommit(String event) {
      heard.add("committed " + event + " " + Stm.inTransaction());
    }

    @TransactionalEventListener(phase = TransactionPhase.AFTER_ROLLBACK)
    public void afterRollback(String event) {
      heard.add("undone " + event + " " + Stm.inTransaction());
    }
  }

  record Item(int id) {}

  private final Database database = new Database("jdbc:h2:mem:spring;DB_CLOSE_DELAY=-1", 2);
  private final JdbcTemplate jdbc = new JdbcTemplate(database.source);
  private final AtomicTransactionManager manager = new AtomicTransactionManager(database.source);
  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext();
  private Service service;
  private List<Integer> items;
  private List<Integer> audited;
  private int count;
  private static int total;

  @BeforeAll
  void start() {
    jdbc.execute("create table item (id int primary key)");
    jdbc.execute("create table event (id int generated always as identity, at timestamp)");
    jdbc.execute("create table audit (id int)");
    context.registerBean(AtomicTransactionManager.class, () -> manager);
    context.register(Service.class);
    context.refresh();
    service = context.getBean(Service.class);
  }

  @AfterAll
  void stop() {
    context.close();
    database.close();
  }

  @BeforeEach
  void reset() {
    items = new ArrayList<>();
    audited = new ArrayList<>();
    count = 0;
    total = 0;
    service.heard().clear();
    jdbc.update("delete from item");
    jdbc.update("delete from audit");
  }

  @AfterEach
  void compare() {
    assertFalse(TransactionSynchronizationManager.isSynchronizationActive());
    assertEquals(Map.of(), TransactionSynchronizationManager.getResourceMap());
    database.assertAllConnectionsAreBack();
    assertEquals(items.stream().sorted().toList(), rows());
    assertEquals(
        audited.stream().sorted().toList(),
        jdbc.queryForList("select id from audit order by id", Integer.class));
  }

  private void audit(int id) {
    audited.add(id);
    jdbc.update("insert into audit values (?)", id);
  }

  private Action auditing(int id, Throwable thrown) {
    return () -> {
      audit(id);
      throw thrown;
    };
  }

  private void add(int id) {
    items.add(id);
    jdbc.update("insert into item values (?)", id);
  }

  private List<Integer> rows() {
    return jdbc.queryForList("select id from item order by id", Integer.class);
  }

  private Action adding(int id, Throwable thrown) {
    return () -> {
      add(id);
      throw thrown;
    };
  }

  private TransactionTemplate template(Propagation propagation) {
    TransactionTemplate template = new TransactionTemplate(manager);
    template.setPropagationBehavior(propagation.value());
    return template;
  }

  @Test
  void springsRollbackRulesCoverMemory() throws Throwable {
    service.required(() -> add(1));
    assertThrows(Rollback.class, () -> service.required(adding(2, new Rollback())));
    assertThrows(LinkageError.class, () -> service.required(adding(3, new LinkageError())));
    assertThrows(IOException.class, () -> service.required(adding(4, new IOException())));
    assertThrows(IOException.class, () -> service.withOwnRules(adding(5, new IOException())));
    assertThrows(Rollback.class, () -> service.withOwnRules(adding(6, new Rollback())));
    assertThrows(DuplicateKeyException.class, () -> service.required(() -> add(1)));
    assertEquals(List.of(1, 4, 6), items);
  }

  @Test
  void aCallMarkedRollbackOnlyStillReturnsItsResult() {
    String result =
        template(Propagation.REQUIRED)
            .execute(
                status -> {
                  add(1);
                  status.setRollbackOnly();
                  return "refused";
                });
    assertEquals("refused", result);
    assertEquals(List.of(), items);
  }

  @Test
  void aCallMarkedRollbackOnlyStillThrowsItsCheckedException() {
    IOException thrown = new IOException();
    for (Runnable mark :
        List.<Runnable>of(
            () -> TransactionAspectSupport.currentTransactionStatus().setRollbackOnly(),
            Stm::setRollbackOnly)) {
      Action action =
          () -> {
            mark.run();
            adding(1, thrown).run();
          };
      assertSame(thrown, assertThrows(IOException.class, () -> service.required(action)));
    }
    assertEquals(List.of(), items);
  }

  @Test
  void aParticipantsFailureUndoesTheWholeEvenIfItIsCaught() {
    assertThrows(UnexpectedRollbackException.class, () -> service.required(this::catchFailure));
    assertEquals(List.of(), items);
  }

  private void catchFailure() throws Throwable {
    try {
      service.required(adding(10, new Rollback()));
    } catch (Rollback caught) {
      add(11);
    }
  }

  @Test
  void aNestedCallIsUndoneAloneWithItsParticipantsMark() throws Throwable {
    service.required(
        () -> {
          add(1);
          assertThrows(Rollback.class, () -> service.nested(adding(2, new Rollback())));
          assertThrows(UnexpectedRollbackException.class, () -> service.nested(this::catchFailure));
          service.nested(() -> add(3));
        });
    assertEquals(List.of(1, 3), items);
  }

  @Test
  void eachPropagationStartsATransactionOrNotAsInSpring() {
    for (Propagation propagation : Propagation.values()) {
      if (propagation == Propagation.MANDATORY) {
        assertThrows(
            IllegalTransactionStateException.class, () -> template(propagation).execute(s -> 0));
      } else {
        assertEquals(
            List.of(Propagation.REQUIRED, Propagation.REQUIRES_NEW, Propagation.NESTED)
                .contains(propagation),
            template(propagation).execute(status -> Stm.inTransaction()),
            propagation::name);
      }
    }
  }

  @Test
  void inATransactionEachPropagationJoinsUnlessItIsNever() throws Throwable {
    for (Propagation propagation :
        List.of(
            Propagation.REQUIRED,
            Propagation.SUPPORTS,
            Propagation.MANDATORY,
            Propagation.NESTED)) {
      TransactionTemplate template = template(propagation);
      Action inner = () -> template.executeWithoutResult(status -> add(propagation.value()));
      rolledBack(inner);
      service.required(inner);
    }
    assertEquals(4, items.size());
    Action never = () -> template(Propagation.NEVER).execute(status -> 0);
    assertMentions(
        assertThrows(TransactionException.class, () -> service.required(never)), "NEVER");
  }

  @Test
  void aNewTransactionOutlastsTheRollbackOfTheOneAroundIt() {
    Action outer =
        () -> {
          add(1);
          TransactionStatus status = TransactionAspectSupport.currentTransactionStatus();
          service.requiresNew(
              () -> {
                assertTrue(TransactionAspectSupport.currentTransactionStatus().isNewTransaction());
                assertEquals(List.of(), rows());
                audit(items.get(0));
              });
          assertEquals(
              Service.class.getName() + ".required",
              TransactionSynchronizationManager.getCurrentTransactionName());
          assertSame(status, TransactionAspectSupport.currentTransactionStatus());
          assertEquals(List.of(1), rows());
          service.requiresNew(() -> service.required(() -> audit(2)));
          adding(2, new Rollback()).run();
        };
    assertThrows(Rollback.class, () -> service.required(outer));
    rolledBack(() -> service.requiresNew(() -> audit(3)));
    assertEquals(List.of(), items);
    assertEquals(List.of(1, 2, 3), audited);
  }

  @Test
  void aNewTransactionFailsAloneAndByItsOwnRules() throws Throwable {
    service.required(
        () -> {
          add(1);
          assertThrows(Rollback.class, () -> service.requiresNew(auditing(1, new Rollback())));
          assertThrows(
              IOException.class, () -> service.requiresNew(auditing(2, new IOException())));
          add(2);
        });
    assertEquals(List.of(1, 2), items);
    assertEquals(List.of(2), audited);
  }

  @Test
  void aNewTransactionThatChangesTheSuspendedOnesDataIsRefused() throws Throwable {
    items = new ArrayList<>(1);
    service.required(() -> add(1));
    assertClash("java.util.ArrayList", () -> add(2), () -> add(3));
    assertClash("java.util.ArrayList", () -> items.set(0, 2), () -> add(3)); // The list grows.
    assertClash("SpringScenarios.count", () -> count = 1, () -> count = 1);
    assertClash("SpringScenarios.total", () -> total++, () -> service.requiresNew(() -> total++));
    ArrayDeque<Integer> queue = new ArrayDeque<>(List.of(1, 2));
    assertClash("java.util.ArrayDeque", queue::poll, () -> queue.add(3));
    assertEquals(
        List.of(List.of(1), List.of(1, 2), 0, 0), List.of(items, List.copyOf(queue), count, total));
  }

  private void assertClash(String data, Action outer, Action inner) {
    Action both =
        () -> {
          outer.run();
          service.requiresNew(inner);
        };
    assertMentions(
        assertThrows(IllegalStateException.class, () -> service.required(both)),
        "REQUIRES_NEW at " + Service.class.getName() + ".requiresNew",
        data);
  }

  @Test
  void whatANewTransactionWroteIsWhereALaterRollbackReturnsTo() {
    rolledBack(
        () -> {
          total = 5;
          service.requiresNew(() -> count = 1);
          count++;
        });
    assertEquals(List.of(1, 0), List.of(count, total));
  }

  @Test
  void anUnsupportedCallIsOrdinaryCodeThatMayStartTransactions() {
    Action outer =
        () -> {
          add(1);
          service.notSupported(
              () -> {
                assertFalse(Stm.inTransaction());
                assertFalse(TransactionSynchronizationManager.isActualTransactionActive());
                assertEquals(List.of(), rows());
                audit(1);
                service.required(() -> audit(2));
                assertThrows(Rollback.class, () -> service.required(auditing(3, new Rollback())));
                assertMentions(
                    assertThrows(IllegalStateException.class, () -> committed(() -> add(2))),
                    "NOT_SUPPORTED");
              });
          adding(3, new Rollback()).run();
        };
    assertThrows(Rollback.class, () -> service.required(outer));
    assertEquals(List.of(), items);
    assertEquals(List.of(1, 2), audited);
  }

  @Test
  void listenersHearOfTheirOwnTransactionAcrossASuspension() {
    Action outer =
        () -> {
          context.publishEvent("a");
          service.requiresNew(() -> context.publishEvent("b"));
          throw new Rollback();
        };
    assertThrows(Rollback.class, () -> service.required(outer));
    assertEquals(List.of("before b true", "committed b false", "undone a false"), service.heard());
  }

  @Test
  void eachNewTransactionRunsOnceWithMoreClientsThanConnections() {
    Background.inParallel(
        6,
        client -> {
          for (int round = 0; round < 10; round++) {
            int id = 10 * client + round;
            Action outer =
                () -> {
                  add(id);
                  service.requiresNew(() -> audit(id));
                  if (id % 2 == 0) {
                    throw new Rollback();
                  }
                };
            if (id % 2 == 0) {
              assertThrows(Rollback.class, () -> service.required(outer));
            } else {
              unchecked(() -> service.required(outer));
            }
          }
        });
    assertEquals(List.of(30, 60), List.of(items.size(), audited.size()));
  }

  @Test
  void aTemplateOnTheWrappedPoolTakesPartToo() {
    JdbcTemplate direct = new JdbcTemplate(database.pool);
    rolledBack(() -> service.required(() -> direct.update("insert into item values (1)")));
    assertEquals(List.of(), rows());
  }

  @Test
  void listenersHearOfTheOutermostEndOnce() throws Throwable {
    service.required(() -> context.publishEvent("a"));
    rolledBack(() -> service.required(() -> context.publishEvent("b")));
    assertEquals(List.of("before a true", "committed a false", "undone b false"), service.heard());
  }

  @Test
  void isolationAndTimeoutReachTheConnection() throws Throwable {
    service.serializable(
        () -> {
          try (Connection connection = database.source.getConnection()) {
            assertEquals(Connection.TRANSACTION_SERIALIZABLE, connection.getTransactionIsolation());
          }
          assertTrue(jdbc.execute("select 1", (PreparedStatement s) -> s.getQueryTimeout() > 0));
          assertEquals(Stm.algorithm().equals("auto"), Transactions.whyIrrevocable().isEmpty());
        });
  }

  @Test
  void aTimeoutThatIsCaughtStillRollsBack() {
    TransactionTemplate template = template(Propagation.REQUIRED);
    template.setTimeout(0);
    Action late = () -> assertThrows(TransactionTimedOutException.class, () -> add(1));
    assertThrows(
        UnexpectedRollbackException.class,
        () -> template.executeWithoutResult(status -> unchecked(late)));
    assertEquals(List.of(), items);
  }

  @Test
  void aFailedCommitIsTranslatedAndUndoesMemory() {
    Action killed =
        () -> {
          add(1);
          try {
            jdbc.execute("select abort_session(session_id())");
          } catch (DataAccessException ended) {
            items.add(2);
          }
        };
    RuntimeException failure = assertThrows(RuntimeException.class, () -> service.required(killed));
    assertMentions(failure, "JDBC commit");
    assertEquals(List.of(), items);
    database.pool.getHikariPoolMXBean().softEvictConnections();
  }

  @Test
  void setUpsThatWouldPartMemoryFromTheDatabaseAreRefused() {
    assertMentions(
        assertThrows(
            IllegalArgumentException.class, () -> new AtomicTransactionManager(database.pool)),
        "AtomicDataSource.wrap");
    assertMentions(
        assertThrows(
            TransactionException.class,
            () -> manager.getTransaction(TransactionDefinition.withDefaults())),
        "getTransaction");
    TransactionTemplate plain =
        new TransactionTemplate(new DataSourceTransactionManager(database.source));
    assertMentions(
        assertThrows(
            DataAccessException.class,
            () -> plain.executeWithoutResult(status -> committed(() -> add(1)))),
        "AtomicTransactionManager");
    assertThrows(
        IllegalTransactionStateException.class,
        () -> plain.executeWithoutResult(s -> unchecked(() -> service.required(() -> add(2)))));
    assertThrows(
        TransactionException.class,
        () -> committed(() -> plain.executeWithoutResult(status -> add(3))));
    assertEquals(List.of(), items);
  }

  @Test
  void anEntityManagerWhoseChangesWouldBeDroppedIsRefused() {
    EntityManagerFactory factory =
        stub(EntityManagerFactory.class, stub(EntityManager.class, null));
    EntityManager shared = SharedEntityManagerCreator.createSharedEntityManager(factory);
    Action persisting =
        () -> {
          add(1);
          shared.persist(new Item(1));
        };
    assertMentions(
        assertThrows(TransactionException.class, () -> service.required(persisting)), "JPA");
    assertEquals(List.of(), items);
  }

  private static <T> T stub(Class<T> type, EntityManager created) {
    InvocationHandler handler =
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "createEntityManager" -> created;
              case "hashCode" -> 0;
              case "isOpen" -> true;
              default -> null;
            };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Test
  void springsProxiesAndTemplatesStayRevocable() throws Throwable {
    assumeRevocable();
    JdbcClient client = JdbcClient.create(jdbc);
    Action work =
        () -> {
          add(1);
          service.nested(() -> service.required(() -> add(2)));
          template(Propagation.REQUIRED).executeWithoutResult(status -> add(3));
          jdbc.batchUpdate("delete from item where id = ?", List.of(new Object[][] {{8}, {null}}));
          assertEquals(List.of(1, 2, 3), rows());
          assertEquals(
              2,
              client
                  .sql("select id from item where id = :id")
                  .param("id", 2)
                  .query((row, number) -> row.getInt(1))
                  .single());
          assertEquals(3L, client.sql("select count(*) from item").query(Long.class).single());
          assertEquals(
              new Item(3),
              client
                  .sql("select id from item where id = :id")
                  .paramSource(new Item(3))
                  .query(Item.class)
                  .single());
          assertEquals(
              Map.of("ID", 1), Map.copyOf(jdbc.queryForMap("select id from item where id = 1")));
          assertEquals(
              new Item(1),
              jdbc.query("select id from item order by id", new DataClassRowMapper<>(Item.class))
                  .get(0));
          KeyHolder keys = new GeneratedKeyHolder();
          client.sql("insert into event values (default, ?)").param(new Timestamp(0)).update(keys);
          assertTrue(keys.getKey().intValue() > 0);
          try {
            service.nested(() -> add(1));
          } catch (DuplicateKeyException translated) {
            add(4);
          }
          context.publishEvent((Runnable) () -> add(5));
          assertTrue(items.contains(5));
          assertEquals(Optional.empty(), Transactions.whyIrrevocable());
        };
    rolledBack(work);
    service.required(work);
  }

  @Test
  void aMethodThatRunsAgainGoesThroughItsInterceptorsAgain() throws Throwable {
    assumeRevocable();
    boolean[] open = {false};
    AtomicInteger attempts = new AtomicInteger();
    Background<Void> waiter =
        Background.run(
            () ->
                service.required(
                    () -> {
                      add(1);
                      Stm.afterRollback(attempts::incrementAndGet);
                      if (!open[0]) {
                        Stm.retry();
                      }
                    }));
    Background.awaitThat("an undone attempt", () -> waiter.isDone() || attempts.get() > 0);
    committed(() -> open[0] = true);
    waiter.result();
    assertEquals(List.of(1), items);
  }

  @Test
  void concurrentCallsKeepBothInStep() {
    Background.inParallel(
        4,
        client -> {
          for (int round = 0; round < 50; round++) {
            unchecked(() -> service.required(() -> add(items.size())));
            assertThrows(Rollback.class, () -> service.required(adding(-1, new Rollback())));
          }
        });
    assertEquals(200, items.size());
  }
}
