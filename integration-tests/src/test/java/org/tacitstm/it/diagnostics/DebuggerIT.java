package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.mockito.Mockito;
import org.tacitstm.it.diagnostics.Debugger.Stop;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.harness.Scenarios;

/** Each breakpoint is hit once a call, with the variables in view, and the outcome is the same. */
class DebuggerIT {
  private static final int FIRST = Sources.lineOf(Debuggee.class, "long fee =");
  private static final int THIRD = Sources.lineOf(Debuggee.class, "record(purpose);");
  private static final int IN_CALLEE = Sources.lineOf(Debuggee.class, "ledger.add");
  private static final Jvm CURRENT = Jvm.on(Jdk.current());
  private static final Jvm LATEST = Jvm.on(Matrix.jdk25().orElse(Jdk.current()));

  @Test
  void aDebuggerThatLooksOnlyAtTheNamedClassStopsOnAnyLineOfAnAtomicMethod() throws Exception {
    assertEquals(
        List.of(
            first("rent", 30),
            third("this", "rent", 30),
            first("yacht", 900),
            third("this", "yacht", 900)),
        stops(CURRENT.agent(), Debugger.NAMED_CLASS, List.of(FIRST, THIRD), 0));
  }

  @Test
  void aDebuggerThatLooksAtNestedClassesAlsoStopsInCallees() throws Exception {
    assertEquals(
        List.of(first("rent", 30), inCallee("rent"), first("yacht", 900), inCallee("yacht")),
        stops(LATEST.agent("tl2"), Debugger.WITH_NESTED_CLASSES, List.of(FIRST, IN_CALLEE), 0));
  }

  @Test
  void thatDebuggerNeedsNoTwinToBeEmbedded() throws Exception {
    assertEquals(
        List.of(third("_this", "rent", 30), third("_this", "yacht", 900)),
        stops(CURRENT.agent("breakpoints=twins"), Debugger.WITH_NESTED_CLASSES, List.of(THIRD), 0));
  }

  @Test
  void stepsLeadLineByLineIntoACallee() throws Exception {
    List<Stop> stops = stops(CURRENT.agent(), Debugger.NAMED_CLASS, List.of(FIRST), 4);
    assertEquals(
        List.of(FIRST, FIRST + 1, THIRD, IN_CALLEE - 1, IN_CALLEE, FIRST),
        stops.stream().map(Stop::line).toList(),
        stops::toString);
  }

  @TestFactory
  Stream<DynamicNode> transactionsMeanTheSameInAJvmThatCanBeDebugged() {
    Jvm jvm =
        CURRENT
            .agent()
            .flags(
                "-XX:TieredStopAtLevel=1",
                "-Dexpected.algorithm=auto",
                "-javaagent:" + Libraries.containing(Mockito.class),
                "-XX:-PrintWarnings", // The JVM's, when Mockito adds to the boot class path.
                "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,quiet=y,address=127.0.0.1:0");
    return new Scenarios()
        .add(
            jvm,
            List.of(
                EmbeddedScenarios.class.getName(),
                "org.tacitstm.it.semantics.AtomicMethodScenarios",
                "org.tacitstm.it.tools.MockitoScenarios"))
        .tests();
  }

  private static List<Stop> stops(Jvm jvm, List<String> patterns, List<Integer> lines, int steps)
      throws Exception {
    Debugger.Session session = Debugger.debug(jvm, patterns, lines, steps);
    assertEquals(List.of("67 [for rent]"), session.exit().assertQuietSuccess().lines());
    return session.stops();
  }

  private static Stop first(String purpose, int amount) {
    return new Stop(
        "withdraw",
        FIRST,
        Map.of("this", "Debuggee", "purpose", quoted(purpose), "amount", "" + amount));
  }

  private static Stop third(String receiver, String purpose, int amount) {
    return new Stop(
        "withdraw",
        THIRD,
        Map.of(
            receiver,
            "Debuggee",
            "purpose",
            quoted(purpose),
            "amount",
            "" + amount,
            "fee",
            "" + amount / 10));
  }

  private static Stop inCallee(String purpose) {
    return new Stop(
        "record",
        IN_CALLEE,
        Map.of("_this", "Debuggee", "purpose", quoted(purpose), "entry", quoted("for " + purpose)));
  }

  private static String quoted(String text) {
    return '"' + text + '"';
  }
}
