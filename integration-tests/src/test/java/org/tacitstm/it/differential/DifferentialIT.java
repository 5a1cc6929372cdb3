package org.tacitstm.it.differential;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** Runs the snippets over the JDK, whose code differs by version, on each JDK. */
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
}
