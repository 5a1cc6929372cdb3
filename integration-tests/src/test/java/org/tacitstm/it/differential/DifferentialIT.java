package org.tacitstm.it.differential;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** Runs the snippets. Those over the JDK, whose code differs by version, run on each JDK. */
class DifferentialIT {
  private static final String MODERN = "org.tacitstm.it.differential.ModernSnippets";
  private static final Path MODERN_CLASSES = Path.of("target/java25-classes");

  private static final List<Class<?>> TABLES =
      List.of(
          CollectionSnippets.class,
          TextSnippets.class,
          TimeSnippets.class,
          ConcurrentSnippets.class,
          StreamSnippets.class,
          HandleSnippets.class,
          SystemSnippets.class,
          UnseenStateSnippets.class,
          AsWrittenSnippets.class,
          SharingScenarios.class);

  @TestFactory
  Stream<DynamicNode> overTheJdk() {
    String source = "src/test/java25/" + MODERN.replace('.', '/') + ".java";
    Matrix.jdk25().ifPresent(jdk -> Jvm.on(jdk).compile(MODERN_CLASSES, source));
    Scenarios scenarios = new Scenarios();
    for (Matrix.Cell cell : Matrix.cells()) {
      if (Matrix.inDepth().contains(cell.algorithm())) {
        List<String> classes = new ArrayList<>(TABLES.stream().map(Class::getName).toList());
        if (cell.jdk().version() == 25) {
          classes.add(0, MODERN); // First, so that its factories find their caches cold.
        }
        scenarios.add(cell.jvm().quickToStart().alsoOnClassPath(MODERN_CLASSES), classes);
      }
    }
    return scenarios.tests();
  }

  @TestFactory
  Stream<DynamicNode> overLibraries() {
    Scenarios scenarios = new Scenarios();
    for (Matrix.Cell cell : Matrix.oneCellInDepth()) {
      Jvm jvm =
          cell.jvm("libraries=org.tacitstm.it.vendor")
              .quickToStart()
              .flags("-Dlogback.configurationFile=silent-logback.xml");
      scenarios.add(
          cell.jdk().version() < 23 ? jvm : jvm.flags("--sun-misc-unsafe-memory-access=allow"),
          PlainLibrarySnippets.class,
          SharedLibrarySnippets.class,
          FrameworkSnippets.class,
          HiddenStateSnippets.class,
          ToolkitSnippets.class,
          DocumentSnippets.class,
          PersistenceSnippets.class,
          OrdinaryThreadScenarios.class);
    }
    return scenarios.tests();
  }
}
