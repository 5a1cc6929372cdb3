package org.tacitstm.it.differential;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** Runs the snippets. Those over the JDK, whose code differs by version, run on each JDK. */
class DifferentialIT {
  @TestFactory
  Stream<DynamicNode> overTheJdk() {
    Scenarios scenarios = new Scenarios();
    for (Matrix.Cell cell : Matrix.cells()) {
      if (Matrix.inDepth().contains(cell.algorithm())) {
        scenarios.add(
            cell.jvm().quickToStart(),
            CollectionSnippets.class,
            TextSnippets.class,
            TimeSnippets.class,
            ConcurrentSnippets.class,
            StreamSnippets.class,
            HandleSnippets.class,
            SystemSnippets.class);
      }
    }
    return scenarios.tests();
  }

  @TestFactory
  Stream<DynamicNode> overLibraries() {
    Scenarios scenarios = new Scenarios();
    for (Matrix.Cell cell : Matrix.oneCellInDepth()) {
      Jvm jvm = cell.jvm().quickToStart().flags("-Dlogback.configurationFile=silent-logback.xml");
      scenarios.add(
          cell.jdk().version() < 23 ? jvm : jvm.flags("--sun-misc-unsafe-memory-access=allow"),
          PlainLibrarySnippets.class,
          SharedLibrarySnippets.class,
          FrameworkSnippets.class,
          PersistenceSnippets.class,
          OrdinaryThreadScenarios.class);
    }
    return scenarios.tests();
  }
}
