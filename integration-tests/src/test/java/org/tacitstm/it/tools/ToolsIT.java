package org.tacitstm.it.tools;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.mockito.Mockito;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** Runs the scenarios about class loaders, libraries, other agents and JVM flags. */
class ToolsIT {
  private static final List<Jdk> JDKS = Matrix.jdks();
  private static final Jdk OLDEST = JDKS.get(0);
  private static final Jdk NEWEST = JDKS.get(JDKS.size() - 1);

  /** Short runs, which optimizing would only slow down. */
  private static Jvm quick(Jdk jdk) {
    return Jvm.on(jdk).flags("-XX:TieredStopAtLevel=1");
  }

  @TestFactory
  Stream<DynamicNode> loadersAndLibraries() {
    Class<?>[] all = {
      ClassLoaderScenarios.class,
      GeneratedClassScenarios.class,
      LoggingScenarios.class,
      FlightRecorderScenarios.class
    };
    return new Scenarios()
        .add(quick(OLDEST).agent("auto"), all)
        .add(quick(NEWEST).agent("tl2"), all)
        .tests();
  }

  @TestFactory
  Stream<DynamicNode> mockitoAttachedBeforeAfterAndByItself() {
    String mockito = "-javaagent:" + Libraries.containing(Mockito.class);
    String hush = "-XX:-PrintWarnings"; // The JVM's, when Mockito adds to the boot class path.
    // JaCoCo adds members to twins as well, which a twin's diversion has to keep.
    String jacoco =
        "-javaagent:"
            + Libraries.copied("org.jacoco.agent-runtime")
            + "=output=none,includes=org.tacitstm.it.*";
    Scenarios scenarios =
        new Scenarios()
            .add(quick(OLDEST).flags(jacoco, hush, mockito).agent("norec"), MockitoScenarios.class)
            .add(quick(NEWEST).agent("auto").flags(hush, mockito), MockitoScenarios.class);
    if (OLDEST.version() < 21) { // Later, both the JVM and Mockito warn against this.
      scenarios.add(quick(OLDEST).agent("tl2").flags(hush), MockitoScenarios.class);
    }
    return scenarios.tests();
  }

  @TestFactory
  Stream<DynamicNode> redefinition() {
    String other = "-javaagent:" + Libraries.containing(ByteBuddyAgent.class);
    return new Scenarios()
        .add(quick(OLDEST).agent("auto").flags(other), RedefinitionScenarios.class)
        .add(quick(NEWEST).agent("tl2").flags(other), RedefinitionScenarios.class)
        .tests();
  }

  @TestFactory
  Stream<DynamicNode> jvmFlags() {
    String deny = "--sun-misc-unsafe-memory-access=deny";
    List<Jvm> jvms = new ArrayList<>();
    jvms.add(quick(OLDEST).flags("-Xverify:all", "-XX:-UseCompressedOops").agent("norec"));
    Matrix.jdk25()
        .ifPresent(
            jdk -> {
              jvms.add(Jvm.on(jdk).flags(deny, "-XX:+UseCompactObjectHeaders").agent("tl2"));
              jvms.add(Jvm.on(jdk).flags(deny, "-XX:+UseZGC", "-Xverify:all").agent("auto"));
            });
    List<String> classes =
        List.of(MovingHeapScenarios.class.getName(), "org.tacitstm.it.language.FieldScenarios");
    Scenarios scenarios = new Scenarios();
    jvms.forEach(jvm -> scenarios.add(jvm, classes));
    return scenarios.tests();
  }
}
