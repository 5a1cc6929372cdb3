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

/** What Spring keeps about a transaction in the thread, from its making until {@link #restore}. */
@Untracked
final class ThreadState {
  private final DataSource dataSource;

  /** The synchronizations as they were when the state was taken from the thread. */
  private @Nullable List<TransactionSynchronization> registered;

  ThreadState(DataSource dataSource, TransactionDefinition definition) {
    if (TransactionSynchronizationManager.isSynchronizationActive()
        || TransactionSynchronizationManager.hasResource(dataSource)) {
      throw new IllegalTransactionStateException(
          "AtomicTransactionManager is refused inside another manager's transaction, because memory"
              + " cannot commit with that");
    }
    this.dataSource = dataSource;
    // Otherwise JdbcTemplate would bind a connection itself, which cannot be undone.
    TransactionSynchronizationManager.bindResource(dataSource, holder(dataSource, definition));
    int isolation = definition.getIsolationLevel();
    TransactionSynchronizationManager.setCurrentTransactionIsolationLevel(
        isolation == TransactionDefinition.ISOLATION_DEFAULT ? null : isolation);
    TransactionSynchronizationManager.setCurrentTransactionName(definition.getName());
    TransactionSynchronizationManager.setCurrentTransactionReadOnly(definition.isReadOnly());
    TransactionSynchronizationManager.setActualTransactionActive(true);
    TransactionSynchronizationManager.initSynchronization();
  }

  List<TransactionSynchronization> synchronizations() {
    return registered != null
        ? registered
        : TransactionSynchronizationManager.getSynchronizations();
  }

  void restore() {
    registered = synchronizations();
    TransactionSynchronizationManager.clear();
    TransactionSynchronizationManager.unbindResourceIfPossible(dataSource);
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
