package org.tacitstm;

import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.link.Blocks;
import org.tacitstm.internal.link.Installation;
import org.tacitstm.internal.transaction.Counters;
import org.tacitstm.internal.transaction.Transactions;

/**
 * Transactions as blocks, and the operations on the current transaction.
 *
 * <p>Methods that act on the current transaction throw {@link IllegalStateException} if there is
 * none. All but {@link #inTransaction} throw it if the agent is absent.
 */
public final class Stm {
  // A program may hold copies of this class and of the others in its package, in other loaders and
  // modules. The agent gives each copy its own code, so internal classes never name these types.
  // Nor does a member's signature name an internal type: those have other names in the agent, and a
  // copy that was loaded before the agent came can have only its code replaced.

  private static boolean agentSeen;

  private Stm() {}

  /** Runs a block as an {@code @Atomic} method would run. */
  public static void atomic(Runnable block) {
    requireAgent();
    Blocks.run(Objects.requireNonNull(block, "block"));
  }

  /** Runs a block as an {@code @Atomic} method would run, and returns its result. */
  public static <T extends @Nullable Object> T atomic(Supplier<T> block) {
    requireAgent();
    return Blocks.get(Objects.requireNonNull(block, "block"));
  }

  /**
   * Undoes the transaction, sleeps until something that it read changes, and runs it again. Never
   * returns. If the thread is interrupted, the outermost atomic call throws {@link
   * TransactionInterruptedException}.
   *
   * @throws IllegalStateException if the transaction is irrevocable, or has read nothing
   */
  public static void retry() {
    requireAgent();
    Transactions.active("Stm.retry").retry(null, Stm::waitEnded);
  }

  /**
   * Like {@link #retry()}, but once {@code timeout} has passed since the transaction first retried,
   * the outermost atomic call throws {@link TransactionTimeoutException}.
   */
  public static void retry(Duration timeout) {
    requireAgent();
    Transactions.active("Stm.retry")
        .retry(Objects.requireNonNull(timeout, "timeout"), Stm::waitEnded);
  }

  /**
   * Returns the result of {@code first}. If that retries, it alone is undone and {@code second}
   * runs. If both retry, the transaction waits on what either has read. Outside a transaction this
   * starts one.
   */
  public static <T extends @Nullable Object> T orElse(Supplier<T> first, Supplier<T> second) {
    requireAgent();
    return Blocks.orElse(
        Objects.requireNonNull(first, "first"), Objects.requireNonNull(second, "second"));
  }

  /**
   * Runs an action once, outside the transaction, after the outermost commit. Actions run in order.
   * What one throws goes to the thread's uncaught-exception handler, and the others still run.
   */
  public static void afterCommit(Runnable action) {
    requireAgent();
    Transactions.active("Stm.afterCommit").afterCommit(Objects.requireNonNull(action, "action"));
  }

  /**
   * Runs an action, outside the transaction, if the current attempt or nested scope is undone.
   * Actions run in reverse order, and their exceptions are treated as in {@link #afterCommit}.
   */
  public static void afterRollback(Runnable action) {
    requireAgent();
    Transactions.active("Stm.afterRollback")
        .afterRollback(Objects.requireNonNull(action, "action"));
  }

  /** Ensures that, once this has returned, the transaction is never run again. */
  public static void becomeIrrevocable() {
    requireAgent();
    Transactions.active("Stm.becomeIrrevocable").becomeIrrevocable("Stm.becomeIrrevocable()");
  }

  /**
   * Makes the innermost atomic call be undone when it returns. Its result still reaches the caller,
   * and objects that it created keep their contents.
   */
  public static void setRollbackOnly() {
    requireAgent();
    Transactions.active("Stm.setRollbackOnly").setRollbackOnly();
  }

  /** Tells whether the calling thread is in a transaction. */
  public static boolean inTransaction() {
    return hasAgent() && Transactions.current().isActive();
  }

  /** Returns the algorithm as it is named in the agent's arguments. */
  public static String algorithm() {
    requireAgent();
    return Transactions.ENGINE.algorithmName();
  }

  /** Returns the counts for all threads since the JVM started. */
  public static Statistics statistics() {
    requireAgent();
    Counters totals = Transactions.ENGINE.totals();
    return new Statistics(
        totals.commits(),
        totals.rollbacks(),
        totals.irrevocable(),
        totals.fastPathCommits(),
        totals.abortsByCause(),
        totals.commitsByPath());
  }

  /**
   * Checks that the agent is attached, without which {@code @Atomic} does nothing.
   *
   * @throws IllegalStateException showing the flag to add, if it is not
   */
  public static void requireAgent() {
    if (!hasAgent()) {
      throw new IllegalStateException(
          "The Tacit agent is not attached, so nothing is atomic."
              + " Start the JVM with -javaagent:/path/to/tacit-agent.jar");
    }
  }

  private static RuntimeException waitEnded(@Nullable Duration elapsedTimeout) {
    return elapsedTimeout == null
        ? new TransactionInterruptedException()
        : new TransactionTimeoutException(elapsedTimeout);
  }

  private static boolean hasAgent() {
    return agentSeen || lookForAgent();
  }

  // By name and in the boot loader: a class literal would load a copy from the class path, which
  // would shadow the agent's if that were attached later.
  private static boolean lookForAgent() {
    try {
      Class.forName("org.tacitstm.internal.link.Installation", false, null);
    } catch (ClassNotFoundException absent) {
      return false;
    }
    // An attachment that was refused leaves its classes behind.
    if (!Installation.isWeaving()) {
      return false;
    }
    agentSeen = true;
    return true;
  }
}
