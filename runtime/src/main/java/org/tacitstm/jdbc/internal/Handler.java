package org.tacitstm.jdbc.internal;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.tacitstm.Stm;

/**
 * The border between a transaction and the driver. This side is tracked, and passes on nothing that
 * the driver, which runs as written, would see differently from the transaction.
 */
final class Handler implements InvocationHandler {
  final JdbcObject object;

  Handler(JdbcObject object) {
    this.object = object;
  }

  @Override
  public @Nullable Object invoke(
      Object proxy, Method method, @Nullable Object @Nullable [] arguments) throws SQLException {
    @Nullable Object[] given = arguments == null ? new Object[0] : arguments;
    if (!Stm.inTransaction()) {
      return object.call(method, given);
    }
    try {
      return Streams.forTransaction(object.call(method, Arguments.copied(method, given)));
    } catch (IOException failure) {
      throw new SQLException("Could not read a stream for " + JdbcObject.nameOf(method), failure);
    }
  }
}
