package org.tacitstm.benchmarks.suite;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;

/** The hardware and JDK that the figures belong to. */
final class Machine {
  private Machine() {}

  static long memoryBytes() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
  }

  static int cores() {
    return Runtime.getRuntime().availableProcessors();
  }

  static String describe() throws IOException {
    return "%s, %d cores, %s, JDK %s"
        .formatted(
            processor(),
            cores(),
            System.getProperty("os.name"),
            System.getProperty("java.version"));
  }

  private static String processor() throws IOException {
    String architecture = System.getProperty("os.arch");
    Path linux = Path.of("/proc/cpuinfo");
    if (!Files.isReadable(linux)) {
      return architecture;
    }
    return Files.readAllLines(linux).stream()
        .filter(line -> line.startsWith("model name"))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst()
        .orElse(architecture);
  }
}
