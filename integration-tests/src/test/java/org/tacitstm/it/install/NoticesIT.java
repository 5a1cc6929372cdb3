package org.tacitstm.it.install;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.io.IOException;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.tacitstm.it.harness.Jvm;

/** The agent's jar gives the licence of every library that it contains. */
class NoticesIT {
  private static final Pattern SHADED = Pattern.compile("/shaded/(\\w+)/");
  private static final Pattern LICENCE = Pattern.compile("^META-INF/third-party/(.+)/LICENSE$");

  @Test
  void everyShadedLibraryHasItsLicenceAndNonePassesForTacits() throws IOException {
    try (JarFile jar = new JarFile(Jvm.agentJar().toFile())) {
      assertEquals(Set.of("asm", "asmjdkbridge", "bytebuddy", "slf4j"), libraries(jar, SHADED));
      assertEquals(libraries(jar, SHADED), libraries(jar, LICENCE));
      assertNotNull(jar.getEntry("META-INF/third-party/byte-buddy/NOTICE"));
      assertEquals(Set.of(), libraries(jar, Pattern.compile("^META-INF/(LICENSE|NOTICE)")));
    }
  }

  private static Set<String> libraries(JarFile jar, Pattern place) {
    return jar.stream()
        .flatMap(entry -> place.matcher(entry.getName()).results())
        .map(match -> match.group(1).replace("-", ""))
        .collect(Collectors.toSet());
  }
}
