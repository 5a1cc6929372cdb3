package org.tacitstm.agent.internal.diagnostics.trace;

import java.util.List;

/** What a user can do about a call that forces irrevocability. The first that fits counts. */
enum Advice {
  REQUESTED(
      "The code asks for this. Ask only on the paths that need it, and keep the transaction short:"
          + " no other runs meanwhile.",
      ForcingCall.DECLARED,
      "Stm.becomeIrrevocable"),
  SUSPENSION(
      "A transaction that is suspended cannot run again, and no other runs until it ends. If"
          + " you can, make the call before or after that transaction.",
      "Propagation "),
  SYNCHRONIZATION(
      "Spring tells a synchronization or a transactional listener of only one outcome. Use"
          + " Stm.afterCommit instead.",
      "org.springframework.transaction.support.TransactionSynchronizationManager.registerSync"),
  WRAPPED_DATABASE(
      "Get the connection inside the transaction, pass only values of JDBC's own types, and do not"
          + " unwrap the driver's objects. The transaction then stays revocable.",
      "Connection.",
      "Statement.",
      "PreparedStatement.",
      "CallableStatement.",
      "ResultSet.",
      "Blob.",
      "Clob.",
      "Wrapper."),
  DATABASE_ALGORITHM(
      "Only algorithm=auto keeps a transaction revocable while it uses a database.",
      "AtomicDataSource.getConnection"),
  DATABASE(
      "Wrap the data source with org.tacitstm.jdbc.AtomicDataSource.wrap, so that the database"
          + " commits and rolls back with memory. Otherwise use it before the transaction or from"
          + " Stm.afterCommit.",
      "java.sql."),
  RANDOM(
      "A shared random generator is updated with each number. Use ThreadLocalRandom, or draw the"
          + " number before the transaction.",
      "java.util.Random.",
      "java.security.SecureRandom.",
      "java.lang.Math.random"),
  LOGGING(
      "Log or print from Stm.afterCommit. A log statement whose level is disabled is harmless.",
      "java.io.PrintStream.",
      "java.util.logging.",
      "org.slf4j.",
      "ch.qos.logback.",
      "org.apache.logging.",
      "org.apache.log4j."),
  WAITING(
      "Other transactions may have to wait too. Wait before or after the transaction, or wait for a"
          + " condition with Stm.retry.",
      "java.lang.Thread.sleep",
      "java.lang.Thread.join",
      "java.lang.Object.wait",
      "java.util.concurrent.TimeUnit.",
      "java.util.concurrent.CountDownLatch.await"),
  HANDING_OFF(
      "Hand work or results to another thread from Stm.afterCommit, so that it sees only committed"
          + " state.",
      "java.lang.Thread.<init>",
      "java.lang.Thread.start",
      "java.util.concurrent.AbstractExecutorService.",
      "java.util.concurrent.ThreadPoolExecutor.",
      "java.util.concurrent.ScheduledThreadPoolExecutor.",
      "java.util.concurrent.Executors",
      "java.util.concurrent.ForkJoin",
      "java.util.concurrent.CompletableFuture.",
      "java.util.concurrent.CountDownLatch."),
  SYNCHRONIZED_CLASS(
      "This class locks on every call. Use one that does not, such as ArrayList, HashMap or"
          + " StringBuilder: the transaction protects it.",
      "java.util.Vector.",
      "java.util.Stack.",
      "java.util.Hashtable.",
      "java.util.Collections$Synchronized",
      "java.lang.StringBuffer."),
  ATOMIC_VARIABLE(
      "Use a plain field, which the transaction protects. If code outside transactions needs the"
          + " variable, as with a metric, update it from Stm.afterCommit.",
      "java.util.concurrent.atomic."),
  LOCK(
      "If only transactions use the data, remove the lock: they need none. Otherwise take it"
          + " outside the transaction, or in Stm.afterCommit.",
      "synchronized in ",
      "java.util.concurrent.locks.",
      "java.util.concurrent.Semaphore."),
  CONCURRENT_COLLECTION(
      "Use a plain collection such as HashMap or ArrayDeque, which the transaction protects, or"
          + " make the update from Stm.afterCommit.",
      "java.util.concurrent."),
  INPUT_OUTPUT(
      "Read input before the transaction, and write output from Stm.afterCommit.",
      "java.io.",
      "java.nio.",
      "java.net.");

  private static final String OTHERWISE =
      "Tacit cannot undo this call. Make it before the transaction or from Stm.afterCommit. If it"
          + " is safe to repeat and touches no data of transactions, wrap it in an @Untracked"
          + " method.";

  private static final String IN_A_LIBRARY =
      "A library makes this call for you. Call the library before the transaction or from"
          + " Stm.afterCommit, or use a variant of it that is not thread-safe, since the"
          + " transaction protects it.";

  private static final String KEPT_BY_A_LIBRARY =
      "The library synchronizes itself or owns I/O, so its changes cannot be undone. Call it before"
          + " the transaction or from Stm.afterCommit, or use a variant of it that is not"
          + " thread-safe, since the transaction protects it.";

  private final String text;

  @SuppressWarnings("ImmutableEnumChecker") // Always an unmodifiable list.
  private final List<String> signs;

  Advice(String text, String... signs) {
    this.text = text;
    this.signs = List.of(signs);
  }

  /** Judges by the call, and by the library frames that lie between it and the user's code. */
  static String about(ForcingCall forcing) {
    List<String> library =
        forcing.stack().subList(0, Math.max(0, forcing.stack().indexOf(forcing.source())));
    if (forcing.callee() == Callee.JDBC) {
      return DATABASE.text;
    }
    for (Advice advice : values()) {
      for (String sign : advice.signs) {
        if (forcing.call().startsWith(sign) || library.stream().anyMatch(f -> f.startsWith(sign))) {
          return advice.needsOwnCode() && !library.stream().allMatch(f -> f.startsWith("java."))
              ? IN_A_LIBRARY
              : advice.text;
        }
      }
    }
    return forcing.callee() == Callee.LIBRARY ? KEPT_BY_A_LIBRARY : OTHERWISE;
  }

  private boolean needsOwnCode() {
    return switch (this) {
      case RANDOM, SYNCHRONIZED_CLASS, ATOMIC_VARIABLE, LOCK, CONCURRENT_COLLECTION -> true;
      default -> false;
    };
  }
}
