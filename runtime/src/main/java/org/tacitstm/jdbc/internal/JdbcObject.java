package org.tacitstm.jdbc.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.NClob;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import java.sql.Struct;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;

/** A driver's object behind its proxy: a connection, a statement, a result set and so on. */
@Untracked
final class JdbcObject {
  private static final List<Class<?>> WRAPPED_TYPES =
      List.of(
          Connection.class,
          CallableStatement.class,
          PreparedStatement.class,
          Statement.class,
          ResultSet.class,
          DatabaseMetaData.class,
          ResultSetMetaData.class,
          ParameterMetaData.class,
          NClob.class,
          Clob.class,
          Blob.class,
          Array.class,
          SQLXML.class,
          Struct.class,
          Ref.class,
          RowId.class);

  /** The interfaces of a proxy for each class: {@link Wrapped} alone if it needs no proxy. */
  private static final ClassValue<Class<?>[]> INTERFACES =
      new ClassValue<>() {
        @Override
        protected Class<?>[] computeValue(Class<?> type) {
          return Stream.concat(
                  WRAPPED_TYPES.stream().filter(each -> each.isAssignableFrom(type)),
                  Stream.of(Wrapped.class))
              .toArray(Class<?>[]::new);
        }
      };

  private final Object target;
  private final Session session;
  private final @Nullable JdbcObject parent;
  private final @Nullable String preparedSql;
  private final Object proxy;
  private final Batch batch = new Batch();

  JdbcObject(
      Object target, Session session, @Nullable JdbcObject parent, @Nullable String preparedSql) {
    this.target = target;
    this.session = session;
    this.parent = parent;
    this.preparedSql = preparedSql;
    proxy =
        Proxy.newProxyInstance(
            Wrapped.class.getClassLoader(), INTERFACES.get(target.getClass()), new Handler(this));
  }

  static String nameOf(Method method) {
    return method.getDeclaringClass().getSimpleName() + "." + method.getName();
  }

  Object proxy() {
    return proxy;
  }

  /** Stands for any method of the proxy. It may change the array of arguments. */
  @Nullable Object call(Method method, @Nullable Object[] arguments) throws SQLException {
    return switch (method.getName()) {
      case "equals" -> proxy == arguments[0];
      case "hashCode" -> System.identityHashCode(proxy);
      case "toString", "cancel" -> invoke(method, arguments);
      case "isClosed" -> isCutOff() || Objects.equals(invoke(method, arguments), true);
      case "isValid" -> !isCutOff() && Objects.equals(use(method, arguments), true);
      case "close" -> close(method, arguments);
      case "unwrap" -> isProxyA(arguments[0]) ? proxy : use(method, arguments);
      case "isWrapperFor" -> isProxyA(arguments[0]) || Objects.equals(use(method, arguments), true);
      default -> use(method, arguments);
    };
  }

  private boolean isCutOff() {
    return leadsToConnection(target) && session.isClosed();
  }

  private boolean isProxyA(@Nullable Object type) {
    return type instanceof Class<?> wanted && wanted.isInstance(proxy);
  }

  private @Nullable Object use(Method method, @Nullable Object[] arguments) throws SQLException {
    if (isCutOff()) {
      throw session.unusable(method);
    }
    if (Stm.inTransaction()) {
      return callInTransaction(method, arguments);
    }
    if (leadsToConnection(target) && session.belongsToTransaction()) {
      throw session.unusable(method);
    }
    Object result = forward(method, arguments);
    return leadsToConnection(result) ? wrapped(result, method, arguments) : result;
  }

  private @Nullable Object close(Method method, @Nullable Object[] arguments) throws SQLException {
    Enlistment enlistment =
        Stm.inTransaction() && !session.belongsToTransaction()
            ? session.enlistmentFor(method, false)
            : null;
    if (target instanceof Connection
        && (enlistment != null || session.belongsToTransaction() || session.isClosed())) {
      session.close(enlistment);
      return null;
    }
    if (target instanceof Connection) {
      session.release();
    }
    return invoke(method, arguments);
  }

  private @Nullable Object callInTransaction(Method method, @Nullable Object[] arguments)
      throws SQLException {
    boolean control = target instanceof Connection && Session.controlsTransaction(method);
    boolean statement = mayChangeDatabase(method);
    Enlistment enlistment = session.enlistmentFor(method, control || statement);
    if (enlistment == null) {
      return forTransaction(forward(method, arguments), method, arguments);
    }
    return enlistment.call(
        cancellable(),
        () -> {
          if (control) {
            session.control(method, arguments, enlistment);
            return null;
          }
          if (target instanceof Statement) {
            checkCommand(method, arguments, enlistment);
          }
          if (statement) {
            enlistment.beforeStatement();
          }
          if (method.getName().equals("unwrap")) {
            enlistment.expectUnseenCalls();
          }
          return forTransaction(forward(method, arguments), method, arguments);
        });
  }

  private void checkCommand(Method method, @Nullable Object[] arguments, Enlistment enlistment)
      throws SQLException {
    String name = method.getName();
    if (!name.startsWith("execute") && !name.equals("addBatch")) {
      return;
    }
    String sql = arguments.length > 0 && arguments[0] instanceof String given ? given : preparedSql;
    if (sql != null) {
      Refusals.checkSql(sql, enlistment.connection());
    }
    if (name.equals("addBatch")) {
      batch.beforeAdding();
    }
  }

  /** Includes {@code unwrap}, after which the user can run statements that are not seen here. */
  private boolean mayChangeDatabase(Method method) {
    String name = method.getName();
    if (target instanceof Blob || target instanceof Clob || target instanceof Ref) {
      return name.startsWith("set") || name.equals("truncate");
    }
    return name.startsWith("execute")
        || switch (name) {
          case "addBatch", "insertRow", "updateRow", "deleteRow", "unwrap" -> true;
          default -> false;
        };
  }

  private @Nullable Statement cancellable() {
    if (target instanceof Statement statement) {
      return statement;
    }
    return parent == null ? null : parent.cancellable();
  }

  private @Nullable Object forward(Method method, @Nullable Object[] arguments)
      throws SQLException {
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i] instanceof Wrapped own) {
        arguments[i] = ((Handler) Proxy.getInvocationHandler(own)).object.target;
      }
    }
    switch (method.getName()) {
      case "executeBatch", "executeLargeBatch" -> batch.beforeExecuting();
      case "clearBatch" -> batch.clear();
      default -> {}
    }
    return invoke(method, arguments);
  }

  private @Nullable Object invoke(Method method, @Nullable Object[] arguments) throws SQLException {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException wrapper) {
      Throwable thrown = wrapper.getTargetException();
      if (thrown instanceof Error error) {
        throw error;
      } else if (thrown instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw thrown instanceof SQLException failure ? failure : new SQLException(thrown);
    } catch (IllegalAccessException impossible) {
      throw new LinkageError(nameOf(method) + " is public", impossible);
    }
  }

  /** Keeps the driver's objects from tracked code, or else makes the transaction irrevocable. */
  private @Nullable Object forTransaction(
      @Nullable Object result, Method method, @Nullable Object[] arguments) throws SQLException {
    if (result instanceof OutputStream
        || result instanceof Writer
        || method.getName().equals("unwrap")) {
      CurrentTransaction.beforeEffect(nameOf(method) + "()");
      return result;
    }
    try {
      return wrapped(Streams.drained(result), method, arguments);
    } catch (IOException failure) {
      throw new SQLException("Could not read the stream from " + nameOf(method), failure);
    }
  }

  private @Nullable Object wrapped(
      @Nullable Object result, Method method, @Nullable Object[] arguments) {
    if (result == null || INTERFACES.get(result.getClass()).length == 1) {
      return result;
    }
    // As in unwrap and getObject, the caller may have asked for the driver's own type.
    if (arguments.length > 0
        && arguments[arguments.length - 1] instanceof Class<?> wanted
        && !WRAPPED_TYPES.contains(wanted)) {
      return result;
    }
    if (result instanceof Connection) {
      return session.proxy();
    }
    if (parent != null && result == parent.target) {
      return parent.proxy;
    }
    String sql = method.getName().startsWith("prepare") ? (String) arguments[0] : null;
    return new JdbcObject(result, session, this, sql).proxy;
  }

  /** Tells whether statements can be run through an object. Others are only values. */
  private static boolean leadsToConnection(@Nullable Object object) {
    return object instanceof ResultSet
        || object instanceof Statement
        || object instanceof Connection
        || object instanceof DatabaseMetaData;
  }
}
