package org.tacitstm.spring;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.SimpleTransactionStatus;
import org.springframework.transaction.support.TransactionCallback;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.jdbc.internal.NamedCalls;

/** One transactional call. It either is an atomic scope, or takes part in an enclosing call's. */
final class Call<T extends @Nullable Object> {
  private final DataSource dataSource;
  private final TransactionDefinition definition;
  private final TransactionCallback<T> callback;
  private final boolean outermost;

  // These two tell the caller about an attempt that has been undone.
  @Untracked private boolean reachedCommit;
  @Untracked private @Nullable Throwable held;

  Call(
      DataSource dataSource,
      TransactionDefinition definition,
      TransactionCallback<T> callback,
      boolean outermost) {
    this.dataSource = dataSource;
    this.definition = definition;
    this.callback = callback;
    this.outermost = outermost;
  }

  boolean reachedCommit() {
    return reachedCommit;
  }

  T runInTransaction() {
    Binding binding = Binding.current();
    return binding == null
            || definition.getPropagationBehavior() == TransactionDefinition.PROPAGATION_NESTED
        ? orHeldException(Stm.atomic(this::attempt))
        : participate(binding.mark);
  }

  T runOutermost(NamedCalls calls) {
    return orHeldException(beginTransaction(calls));
  }

  private T orHeldException(T result) {
    HeldExceptions.throwIfUndone(held, callback);
    return result;
  }

  private T beginTransaction(NamedCalls calls) {
    String name = Names.of(definition);
    String owner = Names.classOf(definition, callback);
    boolean isUsers = !owner.startsWith("org.springframework.");
    return calls.run(name != null ? name : owner, isUsers ? owner : null, this::attempt);
  }

  private T participate(RollbackMark mark) {
    Status status = new Status(false, mark);
    boolean failed = true;
    try {
      T result = callback.doInTransaction(status);
      failed = status.isLocalRollbackOnly();
      return result;
    } finally {
      if (failed) {
        mark.set = true;
      }
    }
  }

  private T attempt() {
    reachedCommit = false;
    Binding enclosing = outermost ? null : Binding.current();
    if (enclosing != null) {
      return runCallback(enclosing, false);
    }
    Binding binding = Binding.bind(dataSource, definition, new RollbackMark());
    try {
      if (outermost) {
        configureConnection();
      }
      T result = runCallback(binding, true);
      reachedCommit = true;
      return result;
    } finally {
      binding.complete();
    }
  }

  private T runCallback(Binding binding, boolean began) {
    Status status = new Status(began, binding.mark);
    T result = callback.doInTransaction(status);
    held = result == null ? HeldExceptions.in(callback) : null;
    if (status.isLocalRollbackOnly()) {
      Stm.setRollbackOnly();
      return result;
    }
    if (began && binding.hasTimedOut()) {
      binding.mark.set = true;
    }
    if (began && !binding.mark.set) {
      binding.beforeCommit();
    }
    if (binding.mark.set) {
      throw new UnexpectedRollbackException(
          "Transaction rolled back because it has been marked as rollback-only");
    }
    return result;
  }

  /** Any other transaction takes a connection only when it first needs one. */
  private void configureConnection() {
    int isolation = definition.getIsolationLevel();
    if (isolation == TransactionDefinition.ISOLATION_DEFAULT && !definition.isReadOnly()) {
      return;
    }
    try (Connection connection = dataSource.getConnection()) {
      if (isolation != TransactionDefinition.ISOLATION_DEFAULT) {
        connection.setTransactionIsolation(isolation);
      }
      if (definition.isReadOnly()) {
        connection.setReadOnly(true);
      }
    } catch (SQLException failure) {
      throw new CannotCreateTransactionException("Could not open a JDBC connection", failure);
    }
  }

  /** Says that a participant failed. It is tracked, so undoing a scope around that clears it. */
  static final class RollbackMark {
    private boolean set;
  }

  private static final class Status extends SimpleTransactionStatus {
    private final RollbackMark mark;
    private boolean rollbackOnly;

    Status(boolean newTransaction, RollbackMark mark) {
      super(newTransaction);
      this.mark = mark;
    }

    @Override
    public void setRollbackOnly() {
      rollbackOnly = true;
    }

    @Override
    public boolean isLocalRollbackOnly() {
      return rollbackOnly;
    }

    @Override
    public boolean isGlobalRollbackOnly() {
      return mark.set;
    }
  }
}
