package org.tacitstm.it.weaving;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** Runs the scenarios about loading and linking, which no algorithm has a part in. */
class WeavingIT {
  @TestFactory
  Stream<DynamicNode> loadingAndLinking() {
    Scenarios scenarios = new Scenarios();
    for (Jdk jdk : Matrix.jdks()) {
      scenarios.add(
          Jvm.on(jdk).quickToStart().agent(),
          FirstUseScenarios.class,
          ClassLevelScenarios.class,
          FailedLoadScenarios.class);
    }
    return scenarios.tests();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "=check=races,jmx=on"})
  void aTransactionNeedsNothingFromTheAgentsJar(String arguments, @TempDir Path folder)
      throws IOException {
    Path jar = Files.copy(Jvm.agentJar(), folder.resolve("agent.jar"));

    Exit exit =
        Jvm.on(Jdk.current())
            .quickToStart()
            .classPath(Libraries.containing(WithoutJar.class))
            .flags("-javaagent:" + jar + arguments)
            .run(WithoutJar.class, jar.toString())
            .assertSuccess();

    assertEquals("{kept=1}", exit.stdout());
    assertTrue(exit.stderr().startsWith("Tacit warning: "), exit::toString);
  }

  @Test
  void theFirstAtomicClassOfAllMayLoadOnAFullStack() {
    Exit exit = Jvm.on(Jdk.current()).flags("-Xss300k").agent().run(FirstOnFullStack.class);

    // The JVM itself complains of a JDK class that it could not show to the agent.
    assertEquals("true", exit.assertSuccess().stdout());
  }

  @Test
  void weavingDoesNotDependOnByteBuddysChoiceOfAReader() {
    String newerJdk =
        "-Dorg.tacitstm.agent.internal.shaded.bytebuddy.processor=CLASS_FILE_API_ONLY";
    Jvm jvm = Jvm.on(Jdk.current()).quickToStart().flags(newerJdk).agent("annotation=Tx,log=debug");

    Exit exit = jvm.run(OtherAnnotationIT.Marked.class).assertSuccess();

    assertTrue(exit.stdout().startsWith("[true"), exit::toString);
    assertFalse(exit.stderr().contains("without Byte Buddy"), exit::toString);
  }

  /** No released JDK has value classes, so one class is made to behave as it would there. */
  @Test
  void aJvmWithValueClassesIsRefused(@TempDir Path patch) throws IOException {
    ClassNode optional = new ClassNode();
    new ClassReader(OptionalDouble.class.getName()).accept(optional, 0);
    for (MethodNode method : optional.methods) {
      if (method.name.equals("of")) {
        method.instructions.clear();
        method.localVariables = null;
        method.visitFieldInsn(Opcodes.GETSTATIC, optional.name, "EMPTY", "L" + optional.name + ";");
        method.visitInsn(Opcodes.ARETURN);
      }
    }
    ClassWriter writer = new ClassWriter(0);
    optional.accept(writer);
    Path file = patch.resolve(optional.name + ".class");
    Files.createDirectories(file.getParent());
    Files.write(file, writer.toByteArray());

    Exit exit =
        Jvm.on(Jdk.current())
            .flags("--patch-module", "java.base=" + patch)
            .agent()
            .run(OtherAnnotationIT.Marked.class);

    assertEquals(2, exit.status(), exit::toString);
    assertTrue(exit.stderr().contains("flattened arrays"), exit::toString);
  }
}
