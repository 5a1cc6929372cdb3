package org.tacitstm.spring;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.CannotGetJdbcConnectionException;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.InvalidTimeoutException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.jdbc.internal.Origin;

/** What Spring keeps about a transaction in the thread, from its making until {@link #restore}. */
@Untracked
final class ThreadState {
  private final TransactionDefinition definition;
  private final ConnectionHolder holder;

  /** The atomic data source and the one that it wraps, so that templates on either take part. */
  private final List<DataSource> keys;

  /** The synchronizations as they were when the state was taken from the thread. */
  private @Nullable List<TransactionSynchronization> registered;

  ThreadState(DataSource dataSource, TransactionDefinition definition) {
    keys = List.of(dataSource, Origin.behind(dataSource));
    if (TransactionSynchronizationManager.isSynchronizationActive()
        || TransactionSynchronizationManager.hasResource(keys.get(0))
        || TransactionSynchronizationManager.hasResource(keys.get(1))) {
      throw new IllegalTransactionStateException(
          "AtomicTransactionManager is refused inside another manager's transaction, because memory"
              + " cannot commit with that");
    }
    this.definition = definition;
    holder = holder(dataSource, definition);
    bind();
  }

  List<TransactionSynchronization> synchronizations() {
    return registered != null
        ? registered
        : TransactionSynchronizationManager.getSynchronizations();
  }

  boolean hasTimedOut() {
    return holder.isRollbackOnly();
  }

  void restore() {
    registered = synchronizations();
    TransactionSynchronizationManager.clear();
    keys.forEach(TransactionSynchronizationManager::unbindResourceIfPossible);
  }

  void suspend() {
    synchronizations().forEach(TransactionSynchronization::suspend);
    restore();
  }

  void resume() {
    List<TransactionSynchronization> suspended = synchronizations();
    registered = null;
    bind();
    for (TransactionSynchronization synchronization : suspended) {
      synchronization.resume();
      TransactionSynchronizationManager.registerSynchronization(synchronization);
    }
  }

  private void bind() {
    // Otherwise JdbcTemplate would bind a connection itself, which cannot be undone.
    keys.forEach(key -> TransactionSynchronizationManager.bindResource(key, holder));
    int isolation = definition.getIsolationLevel();
    TransactionSynchronizationManager.setCurrentTransactionIsolationLevel(
        isolation == TransactionDefinition.ISOLATION_DEFAULT ? null : isolation);
    TransactionSynchronizationManager.setCurrentTransactionName(Names.of(definition));
    TransactionSynchronizationManager.setCurrentTransactionReadOnly(definition.isReadOnly());
    TransactionSynchronizationManager.setActualTransactionActive(true);
    TransactionSynchronizationManager.initSynchronization();
  }

  private static ConnectionHolder holder(DataSource dataSource, TransactionDefinition definition) {
    int timeout = definition.getTimeout();
    if (timeout < TransactionDefinition.TIMEOUT_DEFAULT) {
      throw new InvalidTimeoutException("Invalid transaction timeout", timeout);
    }
    ConnectionHolder holder = new StatelessHolder(dataSource);
    if (timeout != TransactionDefinition.TIMEOUT_DEFAULT) {
      holder.setTimeoutInSeconds(timeout);
    }
    return holder;
  }

  /** Asks the data source each time, since that knows the transaction's connection. */
  @Untracked
  private static final class StatelessHolder extends ConnectionHolder {
    private final DataSource dataSource;

    StatelessHolder(DataSource dataSource) {
      super(() -> connect(dataSource));
      this.dataSource = dataSource;
    }

    @Override
    public Connection getConnection() {
      return connect(dataSource);
    }

    @Override
    public void requested() {}

    @Override
    public void released() {}

    private static Connection connect(DataSource dataSource) {
      try {
        return dataSource.getConnection();
      } catch (SQLException failure) {
        throw new CannotGetJdbcConnectionException("Failed to obtain JDBC Connection", failure);
      }
    }
  }
}
