package org.tacitstm.it.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An installed JDK. */
public record Jdk(int version, Path home) {
  private static final Pattern RELEASE = Pattern.compile("JAVA_VERSION=\"(\\d+)");
  private static final Pattern TOOLCHAIN = Pattern.compile("<jdkHome>\\s*([^<]+?)\\s*</jdkHome>");
  private static final Path USER_HOME = Path.of(System.getProperty("user.home"));

  /** Returns the JDK that runs the build. */
  public static Jdk current() {
    return new Jdk(Runtime.version().feature(), Path.of(System.getProperty("java.home")));
  }

  /**
   * Looks at the variable {@code JDK<version>_HOME}, and without it at the running JDK, the usual
   * install folders and Maven's toolchains.
   */
  public static Optional<Jdk> find(int version) {
    String variable = "JDK" + version + "_HOME";
    String named = System.getenv(variable);
    if (named != null && !named.isBlank()) {
      if (!hasVersion(Path.of(named), version)) {
        throw new IllegalStateException(variable + "=" + named + " is not a JDK " + version);
      }
      return Optional.of(new Jdk(version, Path.of(named)));
    }
    return candidates().stream()
        .filter(home -> hasVersion(home, version))
        .findFirst()
        .map(home -> new Jdk(version, home));
  }

  /** Returns the path of a command such as {@code java} or {@code javac}. */
  public String tool(String name) {
    return home.resolve("bin").resolve(name).toString();
  }

  @Override
  public String toString() {
    return "JDK " + version;
  }

  private static List<Path> candidates() {
    List<Path> homes = new ArrayList<>(List.of(current().home()));
    for (Path folder :
        List.of(
            Path.of("/usr/lib/jvm"),
            Path.of("/opt/java"),
            Path.of("/Library/Java/JavaVirtualMachines"),
            Path.of("C:/Program Files/Java"),
            Path.of("C:/Program Files/Eclipse Adoptium"),
            USER_HOME.resolve(".sdkman/candidates/java"),
            USER_HOME.resolve(".jdks"))) {
      for (Path installed : children(folder)) {
        homes.add(installed);
        homes.add(installed.resolve("Contents/Home"));
      }
    }
    TOOLCHAIN
        .matcher(textOrEmpty(USER_HOME.resolve(".m2/toolchains.xml")))
        .results()
        .forEach(match -> homes.add(Path.of(match.group(1))));
    return homes;
  }

  private static boolean hasVersion(Path home, int version) {
    Matcher release = RELEASE.matcher(textOrEmpty(home.resolve("release")));
    return release.find() && Integer.parseInt(release.group(1)) == version;
  }

  private static List<Path> children(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> children = Files.list(folder)) {
      return children.sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String textOrEmpty(Path file) {
    try {
      return Files.isRegularFile(file) ? Files.readString(file) : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
