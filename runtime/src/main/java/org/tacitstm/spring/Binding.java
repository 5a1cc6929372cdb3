package org.tacitstm.spring;

import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionUsageException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationUtils;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.jdbc.internal.CurrentTransaction;

/**
 * Shows one attempt to Spring as the thread's transaction, and calls the synchronizations that are
 * registered with it. Those before the commit are tracked, and the others run outside.
 */
final class Binding {
  private static final ThreadLocal<Binding> CURRENT = new ThreadLocal<>();

  final Call.RollbackMark mark;

  private final boolean readOnly;
  private final ThreadState state;

  private Binding(Call.RollbackMark mark, boolean readOnly, ThreadState state) {
    this.mark = mark;
    this.readOnly = readOnly;
    this.state = state;
  }

  @Untracked
  static @Nullable Binding current() {
    return CURRENT.get();
  }

  @Untracked
  static Binding bind(
      DataSource dataSource, TransactionDefinition definition, Call.RollbackMark mark) {
    ThreadState state = new ThreadState(dataSource, definition);
    Binding binding = new Binding(mark, definition.isReadOnly(), state);
    CURRENT.set(binding);
    CurrentTransaction.onUndo(binding::unbind); // An attempt that loses runs no finally block.
    Stm.afterCommit(binding::afterCommit);
    Stm.afterRollback(() -> binding.afterCompletion(TransactionSynchronization.STATUS_ROLLED_BACK));
    return binding;
  }

  /** Runs ordinary code while Spring sees no transaction of this manager's on the thread. */
  static void whileSuspended(Runnable code) {
    Binding binding = CURRENT.get();
    if (binding == null) {
      code.run();
      return;
    }
    binding.state.suspend();
    CURRENT.remove();
    try {
      code.run();
    } finally {
      CURRENT.set(binding);
      binding.state.resume();
    }
  }

  /** Tells whether a statement has been refused for the timeout, even if that was caught. */
  boolean hasTimedOut() {
    return state.hasTimedOut();
  }

  void beforeCommit() {
    for (TransactionSynchronization synchronization : state.synchronizations()) {
      // An entity manager that no JPA transaction drives would drop its changes without a word.
      if (synchronization.getClass().getName().startsWith("org.springframework.orm.")) {
        throw new TransactionUsageException(
            "JPA and Hibernate are refused under AtomicTransactionManager, which cannot commit their"
                + " sessions. Use JdbcTemplate or JdbcClient, or JpaTransactionManager for this method.");
      }
      synchronization.beforeCommit(readOnly);
    }
  }

  void complete() {
    try {
      if (!state.synchronizations().isEmpty()) {
        TransactionSynchronizationUtils.triggerBeforeCompletion();
      }
    } finally {
      unbind();
    }
  }

  @Untracked
  private void unbind() {
    if (CURRENT.get() == this) {
      CURRENT.remove();
      state.restore();
    }
  }

  private void afterCommit() {
    try {
      TransactionSynchronizationUtils.invokeAfterCommit(state.synchronizations());
    } finally {
      afterCompletion(TransactionSynchronization.STATUS_COMMITTED);
    }
  }

  private void afterCompletion(int status) {
    List<TransactionSynchronization> synchronizations = state.synchronizations();
    TransactionSynchronizationUtils.invokeAfterCompletion(synchronizations, status);
  }
}
