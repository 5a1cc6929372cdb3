package org.tacitstm.it;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.internal.config.Option;
import org.tacitstm.it.auto.AutoIT;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Matrix.Cell;
import org.tacitstm.it.harness.Scenarios;

/** Runs the scenarios of the API and the semantics under every algorithm. */
class ContractIT {
  private static final Path JAVA_25_SOURCES = Path.of("src/test/java25/org/tacitstm/it/modern");
  private static final Path JAVA_25_CLASSES = Path.of("target/java25-classes");

  private static final List<String> UNDER_EVERY_ALGORITHM =
      scenarios(
          "semantics.AtomicMethod",
          "semantics.Exception",
          "semantics.Nesting",
          "semantics.Retry",
          "semantics.Hook",
          "semantics.Untracked",
          "semantics.Effect",
          "language.Field",
          "concurrent.Isolation",
          "concurrent.Progress",
          "concurrent.Privatization",
          "concurrent.Size",
          "concurrent.StackOverflow");

  /** These test the agent's rewriting, and reach an algorithm only through the same barriers. */
  private static final List<String> IN_DEPTH =
      scenarios(
          "semantics.Shape",
          "semantics.Warning",
          "language.Call",
          "language.Reflection",
          "language.Collection",
          "language.Iterator",
          "language.Text",
          "language.Harmless");

  private static final List<String> IN_DEPTH_ON_JDK_25 =
      scenarios("modern.ModernJava", "modern.VirtualThread");

  @TestFactory
  Stream<DynamicNode> withDefaultArguments() {
    Matrix.jdk25().ifPresent(ContractIT::compileJava25Scenarios);
    Scenarios scenarios = new Scenarios();
    for (Cell cell : Matrix.cells()) {
      List<String> classes = new ArrayList<>(UNDER_EVERY_ALGORITHM);
      if (Matrix.inDepth().contains(cell.algorithm())) {
        classes.addAll(IN_DEPTH);
        classes.addAll(cell.jdk().version() == 25 ? IN_DEPTH_ON_JDK_25 : List.of());
      }
      Jvm jvm =
          cell.jvm()
              .quickToStart()
              .alsoOnClassPath(JAVA_25_CLASSES)
              .timeout(Duration.ofMinutes(10));
      scenarios.add(jvm.flags("-Xmx1g", "-Dexpected.algorithm=" + cell.algorithm()), classes);
    }
    return scenarios.tests();
  }

  /** With the default arguments, the hybrids run nearly everything on the fast path. */
  @TestFactory
  Stream<DynamicNode> onTheHybridsSlowPaths() {
    Scenarios scenarios = new Scenarios();
    for (Cell cell : Matrix.oneCellPerAlgorithm()) {
      if (!AlgorithmChoice.named(cell.algorithm()).ignores(Option.HTM_ATTEMPTS)) {
        Jvm jvm = cell.jvm("htm.attempts=0").quickToStart();
        scenarios.add(
            jvm.flags("-Xmx1g", "-Dexpected.algorithm=" + cell.algorithm()), UNDER_EVERY_ALGORITHM);
      }
    }
    return scenarios.tests();
  }

  /** Few scenarios would get there by themselves. */
  @TestFactory
  Stream<DynamicNode> inAutosLockingPhase() {
    Scenarios scenarios = new Scenarios();
    for (Cell cell : Matrix.oneCellPerAlgorithm()) {
      if (cell.algorithm().equals("auto")) {
        List<String> classes = new ArrayList<>(UNDER_EVERY_ALGORITHM);
        classes.addAll(IN_DEPTH);
        Jvm jvm = cell.jvm().quickToStart().timeout(Duration.ofMinutes(10));
        scenarios.add(
            jvm.flags("-Xmx1g", "-Dexpected.algorithm=auto", AutoIT.ALWAYS_LOCKING), classes);
      }
    }
    return scenarios.tests();
  }

  /** One JVM for each algorithm holds all the settings that do not disturb one another. */
  @TestFactory
  Stream<DynamicNode> withStrictArgumentsAndASmallHeap() {
    Scenarios scenarios = new Scenarios();
    for (Cell cell : Matrix.oneCellPerAlgorithm()) {
      boolean hasLocks = !AlgorithmChoice.named(cell.algorithm()).ignores(Option.LOCKS);
      Jvm jvm =
          cell.jvm("privatization=safe", "irrevocable=fail", hasLocks ? "locks=1" : "")
              .flags("-Xmx64m", "-XX:+UseSerialGC", "-Dprivatization=true");
      scenarios.add(
          Matrix.inDepth().contains(cell.algorithm()) ? jvm : jvm.quickToStart(),
          scenarios(
              "configured.IrrevocableFail",
              "concurrent.Isolation",
              "concurrent.Privatization",
              "concurrent.OutOfMemory",
              "concurrent.Overgrowth"));
    }
    return scenarios.tests();
  }

  @TestFactory
  Stream<DynamicNode> asDeuceBehaves() {
    String annotation = "org.tacitstm.it.configured.ForeignAnnotationScenarios$Transactional";
    Scenarios scenarios = new Scenarios();
    for (Cell cell : Matrix.oneCellInDepth()) {
      scenarios.add(
          cell.jvm("onException=commit", "annotation=" + annotation).quickToStart(),
          scenarios("configured.CommitOnException", "configured.ForeignAnnotation"));
    }
    return scenarios.tests();
  }

  private static void compileJava25Scenarios(Jdk jdk) {
    Jvm.on(jdk)
        .compile(
            JAVA_25_CLASSES,
            JAVA_25_SOURCES.resolve("ModernJavaScenarios.java").toString(),
            JAVA_25_SOURCES.resolve("VirtualThreadScenarios.java").toString());
  }

  private static List<String> scenarios(String... names) {
    return Stream.of(names).map(name -> "org.tacitstm.it." + name + "Scenarios").toList();
  }
}
