package org.tacitstm.it.install;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.Statistics;
import org.tacitstm.Stm;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;

/** The ways in which the jar reaches a JVM. */
class AttachingIT {
  private static final String JDKS = "org.tacitstm.it.harness.Matrix#jdks";

  @TempDir Path folder;

  /** Has loaded the API, and run an atomic method as ordinary code, before the agent comes. */
  static class AttachesToItself {
    public static void main(String[] jar) throws Exception {
      assertThrows(IllegalStateException.class, Stm::requireAgent);
      Class.forName(Statistics.class.getName());
      assertThrows(IllegalArgumentException.class, () -> new Probe().putAndFail("early"));
      VirtualMachine self = VirtualMachine.attach(Long.toString(ProcessHandle.current().pid()));
      for (int i = 1; i < jar.length; i++) {
        try {
          self.loadAgent(jar[0], jar[i]);
        } catch (AgentInitializationException refused) {
          System.out.println("refused " + jar[i]);
          assertThrows(IllegalStateException.class, Stm::requireAgent);
        }
      }
      self.detach();
      assertEquals(0, Stm.statistics().commits());
      Probe.main(jar);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tacit-agent-0.1.0.jar", "renamed.jar", "my libs/100% #1+/an agent.jar"})
  void theJarWorksUnderAnyName(String name) throws IOException {
    Exit exit = jvm(Jdk.current()).flags("-javaagent:" + copyAs(name) + "=tl2").run(Probe.class);

    assertEquals(List.of("tl2" + Probe.OUTCOME), exit.assertQuietSuccess().lines());
  }

  @ParameterizedTest
  @MethodSource(JDKS)
  void throughJavaToolOptions(Jdk jdk) throws IOException {
    String options = "\"-javaagent:" + copyAs("my libs/agent.jar") + "=norec\"";
    String classes = Libraries.containing(Probe.class).toString();

    Exit exit =
        Exit.of(
            List.of(jdk.tool("java"), "-cp", classes, Probe.class.getName()),
            Map.of("JAVA_TOOL_OPTIONS", options),
            Duration.ofMinutes(3));

    assertEquals(List.of("norec" + Probe.OUTCOME), exit.assertSuccess().lines());
    assertEquals("Picked up JAVA_TOOL_OPTIONS: " + options, exit.stderr().strip());
  }

  @ParameterizedTest
  @MethodSource(JDKS)
  void twiceWithTheSameArgumentsIsQuiet(Jdk jdk) throws IOException {
    String copy = "-javaagent:" + copyAs("copy.jar") + "=algorithm=tl2";

    Exit exit = jvm(jdk).agent("tl2").flags(copy).run(Probe.class);

    assertEquals(List.of("tl2" + Probe.OUTCOME), exit.assertQuietSuccess().lines());
  }

  @Test
  void twiceWithOtherArgumentsKeepsTheFirstAndWarns() {
    Exit exit = jvm(Jdk.current()).agent("tl2").agent("norec").run(Probe.class);

    assertEquals(List.of("tl2" + Probe.OUTCOME), exit.assertSuccess().lines());
    assertEquals(1, exit.stderr().lines().count(), exit::toString);
    assertTrue(exit.stderr().contains("already attached"), exit::toString);
  }

  @ParameterizedTest
  @MethodSource(JDKS)
  void toARunningJvm(Jdk jdk) {
    Exit exit = attach(Jvm.on(jdk), "tl2");

    assertEquals(List.of("tl2" + Probe.OUTCOME), exit.assertQuietSuccess().lines());
  }

  @Test
  void aBadArgumentLeavesARunningJvmAliveAndReadyForAnotherTry() {
    // With the agent's jar as the only copy of the API, which sees what the refusal left behind.
    Path[] withoutRuntime =
        Jvm.testClassPath().stream()
            .map(entry -> entry.equals(Libraries.containing(Stm.class)) ? Jvm.agentJar() : entry)
            .toArray(Path[]::new);

    Exit exit = attach(Jvm.on(Jdk.current()).classPath(withoutRuntime), "algorithm=tl3", "norec");

    assertEquals(
        List.of("refused algorithm=tl3", "norec" + Probe.OUTCOME), exit.assertSuccess().lines());
    assertTrue(exit.stderr().contains("tl3"), exit::toString);
  }

  private static Exit attach(Jvm jvm, String... attempts) {
    return jvm.flags("-Djdk.attach.allowAttachSelf=true", "-XX:+EnableDynamicAgentLoading")
        .run(
            AttachesToItself.class,
            Stream.concat(Stream.of(Jvm.agentJar().toString()), Stream.of(attempts))
                .toArray(String[]::new));
  }

  private static Jvm jvm(Jdk jdk) {
    return Jvm.on(jdk).classPath(Libraries.containing(Probe.class));
  }

  private Path copyAs(String name) throws IOException {
    Path copy = folder.resolve(name);
    Files.createDirectories(copy.getParent());
    return Files.copy(Jvm.agentJar(), copy);
  }
}
