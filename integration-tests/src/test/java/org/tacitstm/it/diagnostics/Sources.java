package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Finds lines in the source of the programs under test. */
final class Sources {
  private Sources() {}

  /** Returns the number of the one line that contains some code. */
  static int lineOf(Class<?> type, String code) {
    try {
      List<String> lines =
          Files.readAllLines(Path.of("src/test/java", type.getName().replace('.', '/') + ".java"));
      int[] found =
          IntStream.range(0, lines.size()).filter(i -> lines.get(i).contains(code)).toArray();
      assertEquals(1, found.length, code);
      return found[0] + 1;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
