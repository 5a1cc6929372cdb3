package org.tacitstm.it.tools;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** Compiles {@code KotlinScenarios.kt} with the real compiler, and runs it. */
class KotlinIT {
  @TempDir static Path classes;

  @TestFactory
  Stream<DynamicNode> kotlinCode() throws URISyntaxException {
    Path standardLibrary = Libraries.copied("kotlin-stdlib");
    Jvm.on(Jdk.current())
        .flags("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
        .classPath(
            Stream.of(
                    "kotlin-compiler-embeddable",
                    "kotlin-stdlib",
                    "kotlin-script-runtime",
                    "kotlin-reflect",
                    "kotlinx-coroutines-core-jvm",
                    "annotations")
                .map(Libraries::copied)
                .toArray(Path[]::new))
        .run(
            "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler",
            "-no-stdlib",
            "-no-reflect",
            "-jvm-default=disable", // Interfaces' bodies go to DefaultImpls, as before Kotlin 2.2.
            "-jvm-target",
            "17",
            "-d",
            classes.toString(),
            "-cp",
            Libraries.asPathOption(
                standardLibrary,
                Libraries.containing(Stm.class),
                Libraries.containing(Atomic.class),
                Libraries.containing(Test.class),
                Libraries.containing(KotlinIT.class)),
            Path.of(KotlinIT.class.getResource("KotlinLibrary.kt").toURI()).toString(),
            Path.of(KotlinIT.class.getResource("KotlinScenarios.kt").toURI()).toString())
        .assertSuccess();

    Scenarios scenarios = new Scenarios();
    for (Jdk jdk : Matrix.jdks()) {
      scenarios.add(
          Jvm.on(jdk)
              .flags("-XX:TieredStopAtLevel=1")
              .agent(jdk.version() == 17 ? "auto" : "tl2")
              .alsoOnClassPath(standardLibrary, classes),
          List.of("org.tacitstm.it.tools.KotlinScenarios"));
    }
    return scenarios.tests();
  }
}
