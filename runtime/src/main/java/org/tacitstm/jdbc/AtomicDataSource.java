package org.tacitstm.jdbc;

import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Objects;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.jdbc.internal.Origin;

/**
 * A data source that takes part in Tacit's transactions.
 *
 * <p>Inside a transaction, all of its connections are one database transaction, which commits or
 * rolls back with memory. A nested atomic call is a savepoint. If the database refuses the commit,
 * memory is undone and the outermost atomic call throws the {@link SQLException}, whether or not it
 * declares it. Outside a transaction, its connections behave as those of the wrapped data source.
 *
 * <p>A transaction can use one data source, and cannot itself call {@code commit} or {@code
 * rollback}. Both mistakes are refused with an {@link SQLException}.
 */
@Untracked
public final class AtomicDataSource implements DataSource, AutoCloseable {
  private final DataSource target;

  private AtomicDataSource(DataSource target) {
    this.target = target;
  }

  /** Wraps a data source, which is usually a pool. One that is already wrapped is returned. */
  public static AtomicDataSource wrap(DataSource dataSource) {
    return dataSource instanceof AtomicDataSource wrapped
        ? wrapped
        : new AtomicDataSource(Objects.requireNonNull(dataSource, "dataSource"));
  }

  @Override
  public Connection getConnection() throws SQLException {
    return Origin.of(target).connect();
  }

  @Override
  public Connection getConnection(@Nullable String user, @Nullable String password)
      throws SQLException {
    return Origin.of(target, user, password).connect();
  }

  /** Closes the wrapped data source, if it is one that can be closed. */
  @Override
  public void close() throws SQLException {
    if (target instanceof AutoCloseable pool) {
      try {
        pool.close();
      } catch (SQLException | RuntimeException failure) {
        throw failure;
      } catch (Exception failure) {
        throw new SQLException("Could not close " + target, failure);
      }
    }
  }

  @Override
  public @Nullable PrintWriter getLogWriter() throws SQLException {
    return target.getLogWriter();
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter writer) throws SQLException {
    target.setLogWriter(writer);
  }

  @Override
  public int getLoginTimeout() throws SQLException {
    return target.getLoginTimeout();
  }

  @Override
  public void setLoginTimeout(int seconds) throws SQLException {
    target.setLoginTimeout(seconds);
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    return target.getParentLogger();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (type.isInstance(this)) {
      return type.cast(this);
    } else if (type == Origin.class) {
      return type.cast(Origin.of(target));
    }
    return type.isInstance(target) ? type.cast(target) : target.unwrap(type);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) throws SQLException {
    return type.isInstance(this) || type.isInstance(target) || target.isWrapperFor(type);
  }

  @Override
  public String toString() {
    return "AtomicDataSource[" + target + "]";
  }
}
