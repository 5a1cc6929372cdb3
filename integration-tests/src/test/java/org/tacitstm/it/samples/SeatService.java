package org.tacitstm.it.samples;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** The packaged seat service, running under the agent on a free loopback port. */
final class SeatService implements AutoCloseable {
  private static final Pattern STARTED = Pattern.compile("Tomcat started on port (\\d+) ");
  private static final ObjectMapper JSON = new ObjectMapper();

  record Reply(int status, JsonNode body) {}

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final Process process;
  private final int port;

  /** Starts it in a folder, where it keeps its database. */
  SeatService(Path folder) throws IOException {
    Path log = folder.resolve("service.log");
    process =
        new ProcessBuilder(
                Jdk.current().tool("java"),
                "-javaagent:" + Jvm.agentJar(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                Packaged.jar("seats").toAbsolutePath().toString(),
                "--server.port=0")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> !process.isAlive() || STARTED.matcher(Files.readString(log)).find());
      String output = Files.readString(log);
      Matcher started = STARTED.matcher(output);
      assertTrue(started.find(), output);
      port = Integer.parseInt(started.group(1));
    } catch (RuntimeException | AssertionError failure) {
      close();
      throw failure;
    }
  }

  /** Sends a string as it is, and anything else as JSON. */
  Reply send(String method, String path, Object body) throws IOException, InterruptedException {
    String text = body instanceof String raw ? raw : JSON.writeValueAsString(body);
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Duration.ofMinutes(1))
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(text))
            .build();
    HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
    return new Reply(response.statusCode(), JSON.readTree(response.body()));
  }

  JsonNode get(String path) throws IOException, InterruptedException {
    return send("GET", path, "").body();
  }

  /** Ends it as a crash would, with no chance to save anything. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 40, TimeUnit.SECONDS).join();
    process.destroyForcibly();
  }
}
