package org.tacitstm.it.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** The outcome of one scenario, which the tested JVM hands back as a line of a file. */
record Verdict(String scenario, Status status, long millis, String detail) {
  enum Status {
    PASSED,
    SKIPPED,
    FAILED
  }

  static List<Verdict> readAll(Path file) throws IOException {
    return Files.readAllLines(file).stream().map(Verdict::parse).toList();
  }

  void appendTo(Path file) {
    String line = status + "\t" + millis + "\t" + escape(scenario) + "\t" + escape(detail) + "\n";
    try {
      Files.writeString(file, line, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Verdict parse(String line) {
    String[] fields = line.split("\t", -1);
    return new Verdict(
        fields[2].translateEscapes(),
        Status.valueOf(fields[0]),
        Long.parseLong(fields[1]),
        fields[3].translateEscapes());
  }

  private static String escape(String text) {
    return text.replace("\\", "\\\\")
        .replace("\n", "\\n")
        .replace("\r", "\\r")
        .replace("\t", "\\t");
  }
}
