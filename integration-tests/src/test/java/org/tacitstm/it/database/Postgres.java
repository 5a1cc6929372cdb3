package org.tacitstm.it.database;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.tacitstm.it.harness.Exit;

/**
 * A PostgreSQL server of the tests' own, on a free loopback port, with its data in a new folder.
 */
final class Postgres implements AutoCloseable {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  /** The server refuses to run as root. */
  private static final String UNPRIVILEGED_USER = "nobody";

  private final Path programs;
  private final Path folder;
  private final Path data;
  private final String password = UUID.randomUUID().toString();
  private final int port;

  Postgres(Path programs) throws IOException {
    this.programs = programs;
    folder = Files.createTempDirectory("tacit-postgres");
    data = folder.resolve("data");
    Path passwordFile = Files.writeString(folder.resolve("password"), password);
    if (ROOT) {
      Files.setOwner(
          folder,
          folder
              .getFileSystem()
              .getUserPrincipalLookupService()
              .lookupPrincipalByName(UNPRIVILEGED_USER));
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    run("initdb", "-U", "tacit", "-A", "password", "--pwfile=" + passwordFile, "-N", "--no-locale");
    String settings = "-h 127.0.0.1 -p " + port + " -k '' -c fsync=off -c deadlock_timeout=100ms";
    run("pg_ctl", "start", "-w", "-l", folder.resolve("log").toString(), "-o", settings);
  }

  /** Returns the folder of the server's programs: {@code POSTGRES_BIN}, or where Debian has it. */
  static Optional<Path> findPrograms() throws IOException {
    String chosen = System.getenv("POSTGRES_BIN");
    Path versions = Path.of("/usr/lib/postgresql");
    if (chosen != null || !Files.isDirectory(versions)) {
      return Optional.ofNullable(chosen).map(Path::of);
    }
    try (Stream<Path> installed = Files.list(versions)) {
      return installed
          .map(version -> version.resolve("bin"))
          .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
          .max(Comparator.naturalOrder());
    }
  }

  String url() {
    return "jdbc:postgresql://127.0.0.1:%d/postgres?user=tacit&password=%s&sslmode=disable"
        .formatted(port, password);
  }

  @Override
  public void close() throws IOException {
    run("pg_ctl", "stop", "-w", "-m", "immediate");
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private void run(String program, String... arguments) {
    List<String> command = new ArrayList<>();
    if (ROOT) {
      command.addAll(List.of("runuser", "-u", UNPRIVILEGED_USER, "--"));
    }
    command.addAll(List.of(programs.resolve(program).toString(), "-D", data.toString()));
    command.addAll(List.of(arguments));
    Exit.of(command, Duration.ofMinutes(2)).assertSuccess();
  }
}
