package org.tacitstm.internal;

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

/** The runtime's packages depend on each other in one direction only. */
class LayeringTest {
  private static final String ROOT = "org.tacitstm.internal.";
  private static final JavaClasses RUNTIME = importRuntime();

  /** From the top down. Each may use those after it. */
  private static final List<String> LAYERS =
      List.of(
          "history",
          "link",
          "barrier",
          "transaction",
          "catalogue",
          "algorithm",
          "locking",
          "sync",
          "log",
          "config",
          "memory");

  @Test
  void noLayerUsesOneAboveIt() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAPackage(ROOT + LAYERS.get(layer) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              LAYERS.stream().limit(layer).map(name -> ROOT + name + "..").toArray(String[]::new))
          .check(RUNTIME);
    }
  }

  @Test
  void onlyTheCatalogueKnowsAnAlgorithmByName() {
    noClasses()
        .that()
        .resideOutsideOfPackages(ROOT + "catalogue", ROOT + "algorithm.*..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(ROOT + "catalogue", ROOT + "algorithm.*..")
        .check(RUNTIME);
  }

  @Test
  void everyPackageIsInALayer() {
    assertEquals(
        Set.copyOf(LAYERS),
        packages().stream()
            .filter(name -> name.startsWith(ROOT))
            .map(name -> name.substring(ROOT.length()).replaceFirst("\\..*", ""))
            .collect(Collectors.toSet()));
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(RUNTIME);
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    assertEquals(List.of(), packages().stream().filter(name -> !isDescribed(name)).toList());
  }

  private static JavaClasses importRuntime() {
    // Reading the JDK's classes too would take several times as long.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter().importPath("target/classes");
  }

  private static boolean isDescribed(String name) {
    return Files.exists(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"));
  }

  private static Set<String> packages() {
    return RUNTIME.stream().map(JavaClass::getPackageName).collect(Collectors.toSet());
  }
}
