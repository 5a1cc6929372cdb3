package org.tacitstm.it.database;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.slf4j.LoggerFactory;
import org.tacitstm.jdbc.AtomicDataSource;

/** A pool, the atomic data source over it, and short ways to run SQL. */
final class Database implements AutoCloseable {
  final HikariDataSource pool = new HikariDataSource();
  final DataSource source = AtomicDataSource.wrap(pool);

  static {
    ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.ERROR);
  }

  Database(String url, int connections) {
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(connections);
    pool.setConnectionTimeout(600_000); // So that no scenario passes by waiting this out.
  }

  void update(String sql, Object... parameters) throws SQLException {
    try (Connection connection = source.getConnection();
        PreparedStatement statement = prepare(connection, sql, parameters)) {
      statement.execute();
    }
  }

  List<Integer> column(String sql, Object... parameters) throws SQLException {
    try (Connection connection = source.getConnection();
        PreparedStatement statement = prepare(connection, sql, parameters);
        ResultSet rows = statement.executeQuery()) {
      List<Integer> values = new ArrayList<>();
      while (rows.next()) {
        values.add(rows.getInt(1));
      }
      return values;
    }
  }

  void assertAllConnectionsAreBack() {
    assertEquals(0, pool.getHikariPoolMXBean().getActiveConnections(), "connections in use");
  }

  @Override
  public void close() {
    pool.close();
  }

  private static PreparedStatement prepare(Connection connection, String sql, Object[] parameters)
      throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }
}
