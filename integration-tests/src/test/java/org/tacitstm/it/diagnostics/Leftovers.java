package org.tacitstm.it.diagnostics;

import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;

/** A program whose rollbacks leave changes behind, some of which deserve a warning. */
public final class Leftovers {
  private static final AtomicLong COUNT = new AtomicLong();
  private static final Random DICE = new Random();
  private static final Cache<String, Integer> CACHE = CacheBuilder.newBuilder().build();

  private Leftovers() {}

  /** The bean that a proxy stands for. */
  public static class Repository {
    public void save(JdbcTemplate database) {
      database.execute("select 1");
    }
  }

  public static void main(String[] arguments) throws Exception {
    for (int i = 0; i < 3; i++) {
      rolledBack(Leftovers::countTwice);
    }
    committed(() -> rolledBack(() -> CACHE.put("nested", 1)));
    rolledBack(() -> DICE.nextInt(6));
    LongSupplier proxy =
        (LongSupplier)
            Proxy.newProxyInstance(
                Leftovers.class.getClassLoader(),
                new Class<?>[] {LongSupplier.class},
                (self, method, none) -> COUNT.addAndGet(5));
    rolledBack(() -> System.out.println(proxy.getAsLong()));

    committed(COUNT::decrementAndGet);
    rolledBack(Leftovers::countUntracked);
    rolledBack(() -> System.out.println("plain output"));

    try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:")) {
      store(
          (Repository) new ProxyFactory(new Repository()).getProxy(),
          new JdbcTemplate(new SingleConnectionDataSource(connection, false)));
    }
  }

  private static void countTwice() {
    for (int i = 0; i < 2; i++) {
      COUNT.incrementAndGet();
    }
  }

  @Untracked
  private static void countUntracked() {
    COUNT.getAndIncrement();
  }

  @Atomic
  private static void store(Repository repository, JdbcTemplate database) {
    repository.save(database);
  }
}
