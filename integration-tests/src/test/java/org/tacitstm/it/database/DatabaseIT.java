package org.tacitstm.it.database;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** One transaction over memory and a database. */
class DatabaseIT {
  private static final String PROGRAM =
      """
      import java.sql.*;
      import javax.sql.DataSource;
      import org.tacitstm.annotation.Atomic;
      import org.tacitstm.jdbc.AtomicDataSource;

      public class Main {
        static int count;

        @Atomic
        static void add(DataSource source, int key) throws SQLException {
          count++;
          try (Connection connection = source.getConnection()) {
            connection.createStatement().execute("insert into t values (" + key + ")");
            connection.createStatement().execute("insert into t values (0)");
          }
        }

        public static void main(String[] arguments) throws SQLException {
          org.h2.jdbcx.JdbcDataSource h2 = new org.h2.jdbcx.JdbcDataSource();
          h2.setURL("jdbc:h2:mem:main");
          DataSource source = AtomicDataSource.wrap(h2);
          Statement statement = source.getConnection().createStatement();
          statement.execute("create table t (k int primary key)");
          add(source, 1);
          try {
            add(source, 2);
          } catch (SQLException duplicate) {
            ResultSet rows = statement.executeQuery("select count(*) from t");
            rows.next();
            System.out.println(count + " " + rows.getInt(1));
          }
        }
      }
      """;

  private static Postgres postgres;

  @BeforeAll
  static void startPostgres() throws IOException {
    Optional<Path> programs = Postgres.findPrograms();
    postgres = programs.isPresent() ? new Postgres(programs.get()) : null;
  }

  @AfterAll
  static void stopPostgres() throws IOException {
    if (postgres != null) {
      postgres.close();
    }
  }

  @Test
  void postgresIsTestedInCi() {
    String missing = "PostgreSQL was not found: install it, or set POSTGRES_BIN";
    assertFalse(postgres == null && Boolean.parseBoolean(System.getenv("CI")), missing);
    assumeTrue(postgres != null, missing);
  }

  @TestFactory
  Stream<DynamicNode> scenarios() {
    Scenarios scenarios = new Scenarios();
    for (Matrix.Cell cell : Matrix.oneCellInDepth()) {
      Jvm jvm = cell.jvm().quickToStart();
      if (postgres == null) {
        scenarios.add(jvm, H2Scenarios.class, SpringScenarios.class);
      } else {
        scenarios.add(
            jvm.flags("-Dpostgres.url=" + postgres.url()),
            H2Scenarios.class,
            PostgresScenarios.class,
            SpringScenarios.class);
      }
    }
    return scenarios.tests();
  }

  @Test
  void aSuspensionIsReportedAndWarnsOfWhatARollbackKeeps(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("report.json");

    Exit exit = Jvm.on(Jdk.current()).quickToStart().agent("report=" + file).run(Suspending.class);

    assertEquals("[outer, inner] 0", exit.assertSuccess().stdout());
    assertTrue(
        exit.stderr().startsWith("Tacit warning: Propagation NOT_SUPPORTED"), exit::toString);
    String report = Files.readString(file);
    for (String part :
        List.of("\"order\"", "\"Propagation NOT_SUPPORTED\"", "transaction that is suspended")) {
      assertTrue(report.contains(part), report);
    }
  }

  @Test
  void aProgramNeedsOnlyTheAgentsJarAndWorksWithoutItAsPlainJdbc(@TempDir Path folder)
      throws IOException {
    Path source = Files.writeString(folder.resolve("Main.java"), PROGRAM);
    Path classes = folder.resolve("classes");
    Path h2 = Libraries.containing(org.h2.Driver.class);
    Jvm jvm = Jvm.on(Jdk.current()).quickToStart();
    jvm.classPath(Jvm.agentJar(), h2).compile(classes, source.toString());

    assertEquals(
        List.of("1 2"),
        jvm.classPath(classes, h2).agent().run("Main").assertQuietSuccess().lines());
    assertEquals(
        List.of("2 3"),
        jvm.classPath(classes, h2, Jvm.agentJar()).run("Main").assertQuietSuccess().lines());
  }
}
