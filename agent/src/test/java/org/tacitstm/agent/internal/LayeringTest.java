package org.tacitstm.agent.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The agent's packages depend on each other in one direction only. */
class LayeringTest {
  private static final String ROOT = Log.class.getPackageName();
  private static final JavaClasses AGENT = importAgent();

  /** From the top down. Each may use those after it, and the root package. */
  private static final List<String> LAYERS =
      List.of(
          "start",
          "diagnostics",
          "entry",
          "model",
          "link",
          "twin",
          "policy",
          "kept",
          "library",
          "classfile");

  @Test
  void noLayerUsesOneAboveIt() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(ROOT, packagesOf(LAYERS.get(layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              LAYERS.stream().limit(layer).map(LayeringTest::packagesOf).toArray(String[]::new))
          .check(AGENT);
    }
  }

  @Test
  void everyPackageIsInALayer() {
    assertEquals(
        Set.copyOf(LAYERS),
        packages().stream()
            .filter(name -> name.startsWith(ROOT + "."))
            .map(name -> name.substring(ROOT.length() + 1).replaceFirst("\\..*", ""))
            .collect(Collectors.toSet()));
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("org.tacitstm.(**)").should().beFreeOfCycles().check(AGENT);
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    assertEquals(List.of(), packages().stream().filter(name -> !isDescribed(name)).toList());
  }

  private static JavaClasses importAgent() {
    // Reading the libraries' classes too would take several times as long.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter().importPath("target/classes");
  }

  private static boolean isDescribed(String name) {
    return Files.exists(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"));
  }

  private static Set<String> packages() {
    return AGENT.stream().map(JavaClass::getPackageName).collect(Collectors.toSet());
  }

  private static String packagesOf(String layer) {
    return ROOT + "." + layer + "..";
  }
}
