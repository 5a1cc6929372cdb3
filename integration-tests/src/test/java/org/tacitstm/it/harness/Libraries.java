package org.tacitstm.it.harness;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the jars that tests put on other JVMs' paths. */
public final class Libraries {
  private Libraries() {}

  /** Returns the jar or folder on the tests' class path that has this class. */
  public static Path containing(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns a jar that the build has copied, and kept off the tests' class path. */
  public static Path copied(String artifact) {
    String folder = System.getProperty("tacit.libraries");
    return Path.of(
        Objects.requireNonNull(folder, "tacit.libraries is not set: run mvn verify"),
        artifact + ".jar");
  }

  public static String asPathOption(Path... entries) {
    return Stream.of(entries).map(Path::toString).collect(Collectors.joining(File.pathSeparator));
  }
}
