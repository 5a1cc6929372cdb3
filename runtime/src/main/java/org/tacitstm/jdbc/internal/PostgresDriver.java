package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What PostgreSQL's driver can do beyond JDBC, even while a connection is busy. */
final class PostgresDriver {
  /** The SQL state of a command that was cancelled, and so has not committed. */
  static final String CANCELLED = "57014";

  private PostgresDriver() {}

  /** Cancels whatever the connection is doing, such as a commit. Other drivers are left alone. */
  static void cancelCommand(Connection connection) {
    Object unused = call(connection, "cancelQuery");
  }

  /** Returns the number of the server's process, or 0 if it is not known. */
  static int process(Connection connection) {
    return call(connection, "getBackendPID") instanceof Integer process ? process : 0;
  }

  private static @Nullable Object call(Connection connection, String method) {
    for (ClassLoader loader :
        Arrays.asList(
            connection.getClass().getClassLoader(), PostgresDriver.class.getClassLoader())) {
      try {
        Class<?> type = Class.forName("org.postgresql.PGConnection", false, loader);
        return type.getMethod(method).invoke(connection.unwrap(type));
      } catch (ReflectiveOperationException | SQLException | RuntimeException anotherDriver) {
        // The next loader may know it.
      }
    }
    return null;
  }
}
