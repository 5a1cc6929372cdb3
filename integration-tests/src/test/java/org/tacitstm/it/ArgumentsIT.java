package org.tacitstm.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.assertMentions;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tacitstm.Stm;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.internal.config.Option;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Matrix;
import org.tacitstm.it.support.Box;

/** The agent's arguments as a user types them, and a JVM started without the agent. */
class ArgumentsIT {
  private static final Jvm JVM = Jvm.on(Jdk.current()).flags("-XX:TieredStopAtLevel=1");

  static class PrintsAlgorithm {
    public static void main(String[] arguments) {
      System.out.println("main ran under " + Stm.atomic(Stm::algorithm));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''                                              | auto",
        "NOrec                                           | norec",
        "' ALGORITHM = Tl2 , SerialAfter=NEVER,locks=1, ' | tl2"
      })
  void toleratesCaseSpacesAndATrailingComma(String arguments, String algorithm) {
    Exit exit = JVM.agent(arguments).run(PrintsAlgorithm.class).assertQuietSuccess();
    assertEquals(List.of("main ran under " + algorithm), exit.lines());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "algoritm=tl2          | algoritm   | serialAfter",
        "algorithm=tl3         | tl3        | norec",
        "tl2;chaos=0.1         | tl2;chaos  | algorithm",
        "tl2,locks=1000        | 1000       | power of two",
        "tl2,locks=4294967296  | 4294967296 | power of two",
        "chaos=NaN             | NaN        | chaos",
        "serialAfter=-1        | -1         | never",
        "log=                  | log        | debug",
        "tl2,algorithm=norec   | norec      | tl2"
      })
  void aBadArgumentStopsTheJvmWithOneShortMessage(String arguments, String culprit, String help) {
    List<Jdk> jdks = Matrix.jdks();
    Jdk jdk = jdks.get(arguments.length() % jdks.size());
    Exit exit = Jvm.on(jdk).agent(arguments).run(PrintsAlgorithm.class);

    assertTrue(exit.status() > 0 && exit.status() < 128, exit::toString);
    assertEquals("", exit.stdout(), exit::toString);
    assertEquals(1, exit.stderr().lines().count(), exit::toString);
    assertTrue(exit.stderr().contains(culprit) && exit.stderr().contains(help), exit::toString);
  }

  static class SetsAPropertyTooLate {
    public static void main(String[] arguments) {
      System.setProperty("tacit.chaos", "0.5");
      System.out.println(Stm.atomic(Stm::algorithm));
    }
  }

  @Test
  void propertiesAreReadAtTheStartAndALaterOneGetsAWarning() {
    Exit exit =
        JVM.flags("-Dtacit.algorithm=tl2").agent().run(SetsAPropertyTooLate.class).assertSuccess();
    assertEquals(List.of("tl2"), exit.lines());
    assertEquals(1, exit.stderr().lines().count(), exit::toString);
    assertTrue(exit.stderr().contains("tacit.chaos was set after"), exit::toString);
  }

  @ParameterizedTest
  @CsvSource({"'hytm,htm.lines=1073741824', htm.lines=", "'hytm,locks=1073741824', locks="})
  void aTableThatIsTooLargeIsNamed(String arguments, String key) {
    Exit exit = JVM.flags("-Xmx64m").agent(arguments).run(PrintsAlgorithm.class);
    assertEquals(2, exit.status(), exit::toString);
    assertTrue(exit.stderr().startsWith("Tacit: " + key + "1073741824 does not"), exit::toString);
  }

  @Test
  void helpListsEveryKeyAndAlgorithm() {
    String help = JVM.agent("HELP").run(PrintsAlgorithm.class).assertQuietSuccess().stdout();
    Stream.concat(Stream.of(Option.values()).map(Option::key), AlgorithmChoice.names().stream())
        .forEach(word -> assertTrue(help.contains(word), word + " is not in " + help));
  }

  @Test
  void aKeyThatTheAlgorithmIgnoresGetsOneWarningUnlessTheLogIsOff() {
    Exit exit = JVM.agent("norec,locks=4").run(PrintsAlgorithm.class).assertSuccess();
    assertEquals(1, exit.stderr().lines().count(), exit::toString);
    assertTrue(exit.stderr().contains("locks") && exit.stderr().contains("norec"), exit::toString);

    JVM.agent("norec,locks=4,log=off").run(PrintsAlgorithm.class).assertQuietSuccess();
  }

  @Test
  void aDebugLogGoesToStandardErrorAlone() {
    Exit exit = JVM.agent("log=debug").run(PrintsAlgorithm.class).assertSuccess();
    assertEquals(List.of("main ran under auto"), exit.lines());
    assertNotEquals("", exit.stderr());
  }

  static class WithoutAgent {
    public static void main(String[] arguments) {
      Box box = new Box();
      assertMentions(assertThrows(IllegalStateException.class, Stm::requireAgent), "-javaagent:");
      assertMentions(
          assertThrows(IllegalStateException.class, () -> Stm.atomic(() -> box.value++)),
          "-javaagent:");
      assertEquals(0, box.value);
      assertFalse(Stm.inTransaction());
    }
  }

  @Test
  void withoutTheAgentAtomicShowsTheFlagToAdd() {
    JVM.run(WithoutAgent.class).assertQuietSuccess();
  }
}
