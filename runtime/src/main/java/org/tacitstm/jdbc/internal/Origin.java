package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.tacitstm.Stm;

/** Where connections come from: a data source, and the credentials if any were given. */
public final class Origin {
  private record Credentials(@Nullable String user, @Nullable String password) {}

  private final DataSource dataSource;
  private final @Nullable Credentials credentials;

  private Origin(DataSource dataSource, @Nullable Credentials credentials) {
    this.dataSource = dataSource;
    this.credentials = credentials;
  }

  public static Origin of(DataSource dataSource) {
    return new Origin(dataSource, null);
  }

  public static Origin of(DataSource dataSource, @Nullable String user, @Nullable String password) {
    return new Origin(dataSource, new Credentials(user, password));
  }

  /** Returns the data source that an atomic one wraps. */
  public static DataSource behind(DataSource atomic) {
    try {
      return atomic.unwrap(Origin.class).dataSource;
    } catch (SQLException another) {
      throw new IllegalArgumentException("Not an atomic data source", another);
    }
  }

  /** Returns a connection for the user, which is the transaction's if there is a transaction. */
  public Connection connect() throws SQLException {
    if (!Stm.inTransaction()) {
      return new Session(this, open(), null).proxy();
    }
    Enlistment enlistment = Enlistment.of(this);
    return new Session(this, enlistment.connection(), enlistment).proxy();
  }

  Connection open() throws SQLException {
    return credentials == null
        ? dataSource.getConnection()
        : dataSource.getConnection(credentials.user(), credentials.password());
  }

  @SuppressWarnings("ReferenceEquality") // Pools that compare equal may still be two pools.
  boolean isSameAs(Origin other) {
    return dataSource == other.dataSource && Objects.equals(credentials, other.credentials);
  }

  /** Leaves out the data source's own text, which may hold a URL with a password. */
  @Override
  public String toString() {
    return dataSource.getClass().getName()
        + "@"
        + Integer.toHexString(System.identityHashCode(dataSource))
        + (credentials == null ? "" : " as " + credentials.user());
  }
}
