package org.tacitstm.it.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** How a process ended, and what it printed. As a string, it suits a failure message. */
public record Exit(
    List<String> command, int status, boolean timedOut, String stdout, String stderr) {

  /** Runs a command, and ends it if it outlasts the time-out. */
  public static Exit of(List<String> command, Duration timeout) {
    return of(command, Map.of(), timeout);
  }

  public static Exit of(List<String> command, Map<String, String> environment, Duration timeout) {
    try {
      Path stdout = Files.createTempFile("tacit", ".out");
      Path stderr = Files.createTempFile("tacit", ".err");
      ProcessBuilder builder =
          new ProcessBuilder(command)
              .redirectOutput(stdout.toFile())
              .redirectError(stderr.toFile());
      // A JVM announces each of these on standard error.
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
          .forEach(builder.environment()::remove);
      builder.environment().putAll(environment);
      Process process = builder.start();
      try {
        process.getOutputStream().close();
        boolean timedOut = !process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS);
        int status = process.destroyForcibly().waitFor();
        return new Exit(command, status, timedOut, text(stdout), text(stderr));
      } finally {
        process.destroyForcibly();
        Files.delete(stdout);
        Files.delete(stderr);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while running " + command, e);
    }
  }

  public Exit assertSuccess() {
    assertFalse(timedOut, this::toString);
    assertEquals(0, status, this::toString);
    return this;
  }

  /** Asserts success with nothing on standard error. */
  public Exit assertQuietSuccess() {
    assertSuccess();
    assertEquals("", stderr, this::toString);
    return this;
  }

  public List<String> lines() {
    return stdout.lines().toList();
  }

  @Override
  public String toString() {
    List<String> shortened =
        command.stream().map(word -> word.length() > 300 ? "..." : word).toList();
    return "%s%n%s%n--- stdout%n%s--- stderr%n%s"
        .formatted(
            String.join(" ", shortened),
            timedOut ? "timed out" : "exit status " + status,
            stdout,
            stderr);
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }
}
