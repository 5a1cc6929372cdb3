package org.tacitstm.jdbc.internal;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A call in which a transaction's thread may be blocked, so that another thread can end it. The
 * monitor keeps a cancellation from reaching a later call, or the connection's next user.
 */
final class BlockingCall {
  /** An interrupt that just misses a sleep may meet file I/O, so short waits are left to end. */
  private static final long NANOS_BEFORE_INTERRUPT = TimeUnit.MILLISECONDS.toNanos(200);

  final Thread thread = Thread.currentThread();
  final Origin origin;

  /** Null while the call waits for the pool. */
  final @Nullable Lease lease;

  private final @Nullable Statement statement;
  private boolean ended;
  private boolean cancelled;
  private long cancelledNanos;
  private boolean interrupted;
  private boolean deadlocked;

  BlockingCall(Origin origin, @Nullable Lease lease, @Nullable Statement statement) {
    this.origin = origin;
    this.lease = lease;
    this.statement = statement;
  }

  /** Asks that the call throw soon. Only asking again and again is sure to have an effect. */
  synchronized void cancel() {
    if (ended) {
      return;
    }
    if (!cancelled) {
      cancelled = true;
      cancelledNanos = System.nanoTime();
    }
    if (lease == null) {
      interruptIfAsleep();
    } else if (statement != null) {
      cancel(statement);
      if (System.nanoTime() - cancelledNanos > NANOS_BEFORE_INTERRUPT && awaitsMonitor()) {
        interruptIfAsleep();
      }
    } else if (deadlocked) {
      PostgresDriver.cancelCommand(lease.connection); // Only a commit blocks without a statement.
    }
  }

  /** Cancels it for a transaction that does not otherwise know that it has lost. */
  synchronized void cancelAsDeadlocked() {
    deadlocked = true;
    cancel();
  }

  synchronized boolean isDeadlocked() {
    return deadlocked;
  }

  /** Follows the call, on its thread. */
  synchronized void end() {
    ended = true;
    if (interrupted) {
      Thread.interrupted();
    }
  }

  /** An embedded database waits for a row in this way, and H2 then ignores a cancellation. */
  boolean awaitsMonitor() {
    StackTraceElement[] stack = thread.getStackTrace();
    return stack.length > 0
        && stack[0].getClassName().equals(Object.class.getName())
        && stack[0].getMethodName().startsWith("wait");
  }

  // Only a sleeper is interrupted: an interrupt during file I/O closes an embedded database's file.
  private void interruptIfAsleep() {
    Thread.State state = thread.getState();
    boolean isAsleep = state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    if (isAsleep && !thread.isInterrupted()) {
      interrupted = true;
      thread.interrupt();
    }
  }

  @SuppressWarnings("EmptyCatch") // The call then ends by an interrupt, or by its own timeout.
  private static void cancel(Statement statement) {
    try {
      statement.cancel();
    } catch (SQLException | RuntimeException unsupported) {
    }
  }
}
