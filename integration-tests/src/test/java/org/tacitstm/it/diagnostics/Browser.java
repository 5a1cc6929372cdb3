package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tacitstm.it.harness.Exit;

/** Headless Chromium, cut off from the network. Without it a test is skipped, unless CI=true. */
final class Browser {
  private static final String COMMAND =
      Objects.requireNonNullElse(System.getenv("CHROMIUM"), "chromium");
  private static final Pattern RESULT = Pattern.compile("<output>([^<]+)</output>");

  private Browser() {}

  /**
   * Shows a page at a desktop's width and at a phone's.
   *
   * @param script the body of a function of the two documents, {@code wide} and {@code narrow}
   */
  static JsonObject evaluate(Path page, String script) throws IOException {
    assumeTrue(
        isInstalled() || Boolean.parseBoolean(System.getenv("CI")),
        "install chromium, or set CHROMIUM to its command");
    Path frames =
        Files.writeString(
            page.resolveSibling("frames.html"),
            """
            <!DOCTYPE html><meta charset="utf-8">
            <iframe width="1280" src="%s"></iframe><iframe width="390" src="%<s"></iframe>
            <output></output>
            <script>
            onload = () => document.querySelector("output").textContent = encodeURIComponent(
                JSON.stringify(((wide, narrow) => {%s})(frames[0].document, frames[1].document)));
            </script>
            """
                .formatted(page.getFileName(), script));
    Exit exit =
        Exit.of(
            List.of(
                COMMAND,
                "--headless",
                "--no-sandbox", // Chromium has none for root, as which containers run.
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--allow-file-access-from-files",
                "--user-data-dir=" + page.resolveSibling("profile"),
                "--dump-dom",
                frames.toUri().toString()),
            Duration.ofMinutes(2));
    Matcher result = RESULT.matcher(exit.assertSuccess().stdout());
    assertTrue(result.find(), exit::toString);
    return Reports.parse(URLDecoder.decode(result.group(1), StandardCharsets.UTF_8));
  }

  private static boolean isInstalled() {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder).resolve(COMMAND)));
  }
}
