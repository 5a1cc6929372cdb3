package org.tacitstm.it.samples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jvm;

/** Starts the jars of sample-apps as a user does, with nothing else on the class path. */
final class Packaged {
  private Packaged() {}

  static Path jar(String module) {
    Path jar = Path.of("..", "sample-apps", module, "target", module + ".jar");
    assertTrue(Files.exists(jar), () -> jar + " is not built: add -Psamples");
    return jar.toAbsolutePath().normalize();
  }

  static Exit run(Jvm jvm, String module, String... arguments) {
    Stream<String> launch = Stream.of("-jar", jar(module).toString());
    return jvm.classPath(new Path[0])
        .run(Stream.concat(launch, Stream.of(arguments)).toArray(String[]::new));
  }

  static Exit example(Jvm jvm, String... arguments) {
    return run(jvm, "examples", arguments);
  }

  static void assertPrints(Exit exit, String... passages) {
    for (String passage : passages) {
      assertTrue(exit.stdout().contains(passage), () -> "No '" + passage + "' from " + exit);
    }
  }

  static void assertRefused(Exit exit, String reason) {
    assertEquals(2, exit.status(), exit::toString);
    assertTrue(exit.stderr().contains(reason), () -> "No '" + reason + "' from " + exit);
    assertFalse(exit.stderr().contains("\tat "), exit::toString);
  }
}
