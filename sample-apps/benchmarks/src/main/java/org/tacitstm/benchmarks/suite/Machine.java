package org.tacitstm.benchmarks.suite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The hardware and JDK that the figures belong to. */
public final class Machine {
  private Machine() {}

  static int cores() {
    return Runtime.getRuntime().availableProcessors();
  }

  public static String describe() throws IOException {
    return "%s, %d cores, %s, JDK %s"
        .formatted(
            processor(),
            cores(),
            System.getProperty("os.name"),
            System.getProperty("java.version"));
  }

  private static String processor() throws IOException {
    Path linux = Path.of("/proc/cpuinfo");
    return processor(Files.isReadable(linux) ? Files.readAllLines(linux) : List.of());
  }

  /** Adds the family and model, since virtual machines give many generations one name. */
  static String processor(List<String> cpuInfo) {
    String name = field(cpuInfo, "model name").orElse(System.getProperty("os.arch"));
    Optional<String> family = field(cpuInfo, "cpu family");
    Optional<String> model = field(cpuInfo, "model");
    return family.isPresent() && model.isPresent()
        ? "%s (family %s, model %s)".formatted(name, family.get(), model.get())
        : name;
  }

  private static Optional<String> field(List<String> cpuInfo, String key) {
    return cpuInfo.stream()
        .map(line -> line.split(":", 2))
        .filter(parts -> parts.length == 2 && parts[0].strip().equals(key))
        .map(parts -> parts[1].strip())
        .findFirst();
  }
}
