package org.tacitstm.agent.internal.diagnostics.report;

import static org.tacitstm.agent.internal.diagnostics.Diagnostics.TALLY;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.internal.transaction.Engine;

/** The file that {@code report} names. It is only ever replaced whole, by a finished report. */
public final class ReportFile {
  private final Path path;
  private final boolean isJson;

  private ReportFile(Path path, boolean isJson) {
    this.path = path;
    this.isJson = isJson;
  }

  /**
   * Checks that a report could be written now, and leaves nothing changed.
   *
   * @throws IllegalArgumentException saying why it could not
   */
  public static ReportFile at(String argument) {
    try {
      Path named =
          Path.of(argument.replace("%p", Long.toString(ProcessHandle.current().pid())))
              .toAbsolutePath();
      ReportFile file =
          new ReportFile(
              Files.exists(named) ? named.toRealPath() : named,
              argument.toLowerCase(Locale.ROOT).endsWith(".json"));
      file.check();
      return file;
    } catch (IOException | InvalidPathException e) {
      throw new IllegalArgumentException("cannot write report=" + argument + ": " + reason(e), e);
    }
  }

  /** Traces every transaction from now on, and writes the report when the JVM exits. */
  public void writeAtExit(Engine engine) {
    TALLY.setNeededBy(this, true);
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> write(Report.of(engine, TALLY.facts())), "Tacit report"));
  }

  private void check() throws IOException {
    Path folder = Objects.requireNonNull(path.getParent());
    if (!Files.isDirectory(folder)) {
      throw new IOException("there is no folder " + folder);
    } else if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new IOException(Files.isDirectory(path) ? "it is a folder" : "it is not a plain file");
    } else if (Files.exists(path) && !Files.isWritable(path)) {
      throw new IOException("the file is read-only");
    }
    Files.delete(Files.createFile(newDraft()));
  }

  private void write(Report report) {
    if (report.methods().isEmpty() && Files.exists(path)) {
      Log.warn("no transaction ran, so the earlier report " + path + " is left as it is");
      return;
    }
    try {
      replaceWith(isJson ? report.toJson() : report.toHtml());
      Log.info("wrote " + path);
    } catch (IOException e) {
      Log.warn("cannot write the report " + path + ": " + reason(e));
    }
  }

  private void replaceWith(String text) throws IOException {
    Path draft = newDraft();
    try {
      Files.write(draft, text.getBytes(StandardCharsets.UTF_8), StandardOpenOption.CREATE_NEW);
      PosixFileAttributeView old = Files.getFileAttributeView(path, PosixFileAttributeView.class);
      if (old != null && Files.exists(path)) {
        Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  // Longer than the report's name, so that a name that is too long is refused at start-up.
  private Path newDraft() {
    String unique = Integer.toHexString(ThreadLocalRandom.current().nextInt());
    return path.resolveSibling("." + path.getFileName() + "." + unique);
  }

  private static String reason(Exception failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied in its folder";
    } else if (failure instanceof FileSystemException refusal) {
      return Objects.requireNonNullElse(refusal.getReason(), "no file can be made in its folder");
    }
    return String.valueOf(failure.getMessage());
  }
}
