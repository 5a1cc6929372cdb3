package org.tacitstm.spring;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionUsageException;
import org.springframework.transaction.support.CallbackPreferringPlatformTransactionManager;
import org.springframework.transaction.support.SimpleTransactionStatus;
import org.springframework.transaction.support.TransactionCallback;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.jdbc.AtomicDataSource;
import org.tacitstm.jdbc.internal.CurrentTransaction;
import org.tacitstm.jdbc.internal.NamedCalls;

/**
 * Runs each {@code @Transactional} method and {@code TransactionTemplate} callback as a Tacit
 * transaction, so that memory and the database commit or roll back together. Like any atomic
 * method, it may run more than once.
 *
 * <p>Spring's rollback rules and propagation apply, and a call from an atomic method joins that
 * method's transaction. {@code REQUIRES_NEW} and {@code NOT_SUPPORTED} make the transaction around
 * them irrevocable, and must not change data in memory that it has changed.
 */
public final class AtomicTransactionManager
    implements CallbackPreferringPlatformTransactionManager {
  private final AtomicDataSource dataSource;
  private final NamedCalls calls = new NamedCalls();

  /**
   * Makes a manager for the data source that the application uses.
   *
   * @param dataSource what {@link AtomicDataSource#wrap} returned
   * @throws IllegalArgumentException if it is any other data source
   * @throws IllegalStateException if the agent is absent
   */
  public AtomicTransactionManager(DataSource dataSource) {
    Stm.requireAgent();
    if (!(dataSource instanceof AtomicDataSource atomic)) {
      throw new IllegalArgumentException(
          "AtomicTransactionManager needs the data source that AtomicDataSource.wrap returned, and"
              + " the application must use that one too. It was given "
              + (dataSource == null ? null : dataSource.getClass().getName()));
    }
    this.dataSource = atomic;
  }

  @Override
  public <T extends @Nullable Object> T execute(
      @Nullable TransactionDefinition given, TransactionCallback<T> callback) {
    TransactionDefinition definition = given == null ? TransactionDefinition.withDefaults() : given;
    int propagation = definition.getPropagationBehavior();
    if (!Stm.inTransaction()) {
      return switch (propagation) {
        case TransactionDefinition.PROPAGATION_MANDATORY ->
            throw new IllegalTransactionStateException(
                "Propagation MANDATORY needs a transaction, and there is none"
                    + Names.at(definition));
        case TransactionDefinition.PROPAGATION_SUPPORTS,
            TransactionDefinition.PROPAGATION_NOT_SUPPORTED,
            TransactionDefinition.PROPAGATION_NEVER ->
            callback.doInTransaction(new SimpleTransactionStatus(false));
        default -> runOutermost(definition, callback);
      };
    }
    return switch (propagation) {
      case TransactionDefinition.PROPAGATION_NEVER ->
          throw new IllegalTransactionStateException(
              "Propagation NEVER allows no transaction, and there is one" + Names.at(definition));
      case TransactionDefinition.PROPAGATION_REQUIRES_NEW ->
          runApart("REQUIRES_NEW", definition, callback);
      case TransactionDefinition.PROPAGATION_NOT_SUPPORTED ->
          runApart("NOT_SUPPORTED", definition, callback);
      default -> new Call<>(dataSource, definition, callback, false).runInTransaction();
    };
  }

  private <T extends @Nullable Object> T runOutermost(
      TransactionDefinition definition, TransactionCallback<T> callback) {
    Call<T> call = new Call<>(dataSource, definition, callback, true);
    try {
      return call.runOutermost(calls);
    } catch (Exception failure) {
      if (failure instanceof SQLException refusal && call.reachedCommit()) {
        throw SqlFailures.ofCommit(refusal);
      }
      throw failure;
    }
  }

  @Untracked
  private <T extends @Nullable Object> T runApart(
      String propagation, TransactionDefinition definition, TransactionCallback<T> callback) {
    List<T> result = new ArrayList<>(1);
    CurrentTransaction.runApart(
        "Propagation " + propagation + Names.at(definition),
        () -> Binding.whileSuspended(() -> result.add(execute(definition, callback))));
    return result.get(0);
  }

  /** Refused, since a transaction must be able to run its code again. */
  @Override
  public TransactionStatus getTransaction(@Nullable TransactionDefinition definition) {
    throw needsCallback("getTransaction");
  }

  /** Refused, like {@link #getTransaction}. */
  @Override
  public void commit(TransactionStatus status) {
    throw needsCallback("commit");
  }

  /** Refused, like {@link #getTransaction}. */
  @Override
  public void rollback(TransactionStatus status) {
    throw needsCallback("rollback");
  }

  private static TransactionUsageException needsCallback(String method) {
    return new TransactionUsageException(
        "AtomicTransactionManager."
            + method
            + " is refused, because a transaction must be able to run its code again. Use"
            + " @Transactional on a bean's method, or a TransactionTemplate.");
  }
}
