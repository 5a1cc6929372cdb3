package org.tacitstm.it.database;

import java.util.ArrayList;
import java.util.List;
import org.h2.jdbcx.JdbcDataSource;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.jdbc.AtomicDataSource;
import org.tacitstm.spring.AtomicTransactionManager;

/**
 * Rolls back a transaction whose list was also changed by ordinary code, while it was suspended.
 */
final class Suspending {
  private static final List<String> BOTH = new ArrayList<>();
  private static int undone;

  private Suspending() {}

  public static void main(String[] arguments) {
    var manager = new AtomicTransactionManager(AtomicDataSource.wrap(new JdbcDataSource()));
    TransactionTemplate outer = new TransactionTemplate(manager);
    outer.setName("order");
    TransactionTemplate inner = new TransactionTemplate(manager);
    inner.setPropagationBehavior(TransactionDefinition.PROPAGATION_NOT_SUPPORTED);
    try {
      outer.execute(
          status -> {
            undone++;
            BOTH.add("outer");
            inner.execute(none -> BOTH.add("inner"));
            throw new Rollback();
          });
    } catch (Rollback expected) {
      System.out.print(BOTH + " " + undone);
    }
  }
}
