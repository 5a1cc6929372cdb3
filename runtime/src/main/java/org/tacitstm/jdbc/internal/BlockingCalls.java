package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * The call in which a transaction's thread may be blocked, so that another thread can end it. The
 * monitor keeps a cancellation from reaching a later call, or the connection's next user.
 */
final class BlockingCalls {
  private @Nullable Thread connecting;
  private boolean interrupted;
  private @Nullable Statement running;

  /** Connects on the calling thread, since a data source may route by the thread's state. */
  Connection connect(Origin origin) throws SQLException {
    synchronized (this) {
      connecting = Thread.currentThread();
    }
    try {
      return origin.open();
    } finally {
      synchronized (this) {
        connecting = null;
        if (interrupted) {
          interrupted = false;
          Thread.interrupted();
        }
      }
    }
  }

  synchronized void setRunning(@Nullable Statement statement) {
    running = statement;
  }

  @SuppressWarnings("EmptyCatch") // The call then ends by the database's own timeout.
  synchronized void cancel() {
    if (running != null) {
      try {
        running.cancel();
      } catch (SQLException | RuntimeException unsupported) {
      }
    } else if (connecting != null && isAsleep(connecting) && !connecting.isInterrupted()) {
      interrupted = true;
      connecting.interrupt();
    }
  }

  // Only a sleeper is interrupted: an interrupt during file I/O closes an embedded database's file.
  private static boolean isAsleep(Thread thread) {
    Thread.State state = thread.getState();
    return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
  }
}
