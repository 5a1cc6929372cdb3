package org.tacitstm.verification.mutation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;

/** The mutants that {@code survivors.txt} explains. That file describes its own format. */
final class Survivors {
  private final Map<String, String> kinds = new HashMap<>();

  private Survivors() {}

  static Survivors read() throws IOException {
    Survivors survivors = new Survivors();
    try (InputStream in = Survivors.class.getResourceAsStream("survivors.txt")) {
      String kind = null;
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        if (line.startsWith("[")) {
          kind = line.substring(1, line.length() - 1);
        } else if (!line.isEmpty() && !line.startsWith("#")) {
          survivors.kinds.put(line, kind);
        }
      }
    }
    return survivors;
  }

  /** Returns the heading under which a mutant or its whole method is listed, or null. */
  String kindOf(String mutant) {
    return kinds.getOrDefault(mutant, kinds.get(mutant.replaceFirst(": .*", ": *")));
  }

  boolean names(String mutant) {
    return kinds.containsKey(mutant);
  }
}
