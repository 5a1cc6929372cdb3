package org.tacitstm.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;

/** What the packaged jar holds, and how it can be used. */
class AgentJarIT {
  private static final String PROGRAM =
      """
      import org.tacitstm.Stm;
      import org.tacitstm.annotation.Atomic;

      public class Main {
        static int count;

        @Atomic
        static void fail() {
          count++;
          throw new IllegalArgumentException();
        }

        public static void main(String[] arguments) {
          Stm.requireAgent();
          try {
            fail();
          } catch (IllegalArgumentException expected) {
            System.out.println(Stm.algorithm() + " " + count);
          }
        }
      }
      """;

  private static List<String> entries() throws IOException {
    try (JarFile jar = new JarFile(Jvm.agentJar().toFile())) {
      return jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName).toList();
    }
  }

  @Test
  void everyClassIsInTacitsOwnPackages() throws IOException {
    List<String> foreign =
        entries().stream()
            .filter(name -> name.endsWith(".class") && !name.startsWith("org/tacitstm/"))
            .toList();
    assertEquals(List.of(), foreign);
  }

  @Test
  void itProvidesNoServiceThatAnApplicationsOwnLibrariesWouldLoad() throws IOException {
    List<String> foreign =
        entries().stream()
            .filter(name -> name.startsWith("META-INF/services/"))
            .filter(
                name ->
                    !name.matches(".*/(org\\.tacitstm\\..*|javax\\.annotation\\.processing\\..*)"))
            .toList();
    assertEquals(List.of(), foreign);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ByteBuddy", "ClassReader", "Logger"})
  void itsLibrariesAreInsideAndRelocated(String className) throws IOException {
    String relocated = "org/tacitstm/.*internal/.*/" + className + "\\.class";
    assertTrue(entries().stream().anyMatch(name -> name.matches(relocated)), relocated);
  }

  @Test
  void onlyTheApiIsOutsideInternalPackages() throws IOException {
    Set<String> packages =
        entries().stream()
            .filter(name -> name.endsWith(".class") && !name.contains("/internal/"))
            .map(name -> name.substring(0, name.lastIndexOf('/')))
            .collect(Collectors.toSet());
    assertEquals(Set.of("org/tacitstm", "org/tacitstm/annotation", "org/tacitstm/jdbc"), packages);
  }

  @Test
  void aProgramCompilesAgainstItAndRunsOnARenamedCopyAlone(@TempDir Path folder)
      throws IOException {
    Path renamed = Files.copy(Jvm.agentJar(), folder.resolve("another name-1.0.jar"));
    Path source = Files.writeString(folder.resolve("Main.java"), PROGRAM);
    Path classes = folder.resolve("classes");
    Jvm.on(Jdk.current())
        .classPath(renamed)
        .compile(classes, source.toString(), "-Xlint:all", "-Werror");

    for (Jdk jdk : Matrix.jdks()) {
      Exit exit = Jvm.on(jdk).classPath(classes).flags("-javaagent:" + renamed).run("Main");
      assertEquals(List.of("auto 0"), exit.assertQuietSuccess().lines());
    }
  }
}
