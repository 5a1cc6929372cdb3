package org.tacitstm.it.libraries;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** However it is packed, the application's code is undone, and a library's is kept whole. */
class PackagingIT {
  private static final String VENDOR_IS_KEPT = "stock=0 tally=1 journal=1 closed=true";
  private static final String VENDOR_IS_UNDONE = "stock=0 tally=0 journal=0 closed=false";

  @TempDir static Path folder;
  private static Path classes;

  @BeforeAll
  static void compile() throws IOException {
    List<String> sources = new ArrayList<>();
    for (String name : List.of("Main.java", "Stock.java", "Kit.java")) {
      try (InputStream source = PackagingIT.class.getResourceAsStream(name)) {
        Files.copy(source, folder.resolve(name));
      }
      sources.add(folder.resolve(name).toString());
    }
    classes = folder.resolve("classes");
    Jvm.on(Jdk.current())
        .classPath(Jvm.agentJar())
        .compile(classes, sources.toArray(String[]::new));
    for (String group : List.of("com.acme", "org.vendor")) {
      Path record = classes.resolve("META-INF/maven/" + group + "/any/pom.properties");
      Files.createDirectories(record.getParent());
      Files.createFile(record);
    }
  }

  @Test
  void theApplicationsReleasedJarsAreNoLibraries() throws IOException {
    Path[] jars = {
      jar("app-1.0.jar", "com/acme/app"),
      jar("model-1.0.jar", "com/acme/model"),
      jar("kit-2.1.jar", "org/vendor")
    };
    assertEquals(VENDOR_IS_KEPT, run("auto", jars));
    assertEquals(VENDOR_IS_UNDONE, run("application=org.elsewhere:org.vendor", jars));
  }

  @Test
  void oneJarMayHoldBoth() throws IOException {
    assertEquals(VENDOR_IS_KEPT, run("tl2", jar("all.jar", "com", "org", "META-INF")));
  }

  @Test
  void whatNobodyPublishedIsTheApplicationsUnlessItIsNamed() throws IOException {
    Path jar = jar("own-1.0.jar", "com", "org", "META-INF/maven/com.acme");
    assertEquals(VENDOR_IS_UNDONE, run("auto", jar));
    assertEquals(VENDOR_IS_KEPT, run("libraries=org.vendor", classes));
  }

  private static String run(String arguments, Path... classPath) {
    return Jvm.on(Jdk.current())
        .agent(arguments)
        .quickToStart()
        .classPath(classPath)
        .run("com.acme.app.Main", folder.toString())
        .assertSuccess()
        .stdout()
        .strip();
  }

  private static Path jar(String name, String... folders) throws IOException {
    Path jar = folder.resolve(name);
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (String packed : folders) {
        try (Stream<Path> files = Files.walk(classes.resolve(packed))) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            out.putNextEntry(new JarEntry(classes.relativize(file).toString().replace('\\', '/')));
            Files.copy(file, out);
          }
        }
      }
    }
    return jar;
  }
}
