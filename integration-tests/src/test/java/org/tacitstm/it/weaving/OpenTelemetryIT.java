package org.tacitstm.it.weaving;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;

/** Methods that OpenTelemetry's agent traces, with the spans printed on the console. */
class OpenTelemetryIT {
  private static final Pattern TRACE_OF_ADD = Pattern.compile("Traced\\.add' : (\\w+)");

  static final class Traced {
    static int count;

    @Atomic
    static void add() {
      count++;
    }

    static int giveUp() {
      count++;
      Stm.retry();
      return 0;
    }

    public static void main(String[] arguments) {
      Stm.orElse(Traced::giveUp, () -> 0);
      add();
      Stm.atomic(Traced::add);
      System.out.print(count + " added, " + Stm.statistics().irrevocable() + " irrevocable");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theyStayRevocableAndAnUndoneSpanAdoptsNoLaterOne(boolean tacitFirst) {
    String other = "-javaagent:" + Libraries.copied("opentelemetry-javaagent");
    Jvm jvm =
        Jvm.on(Jdk.current())
            .quickToStart()
            .classPath(Libraries.containing(Traced.class))
            .flags(
                "-XX:-PrintWarnings",
                "-Dotel.traces.exporter=console",
                "-Dotel.metrics.exporter=none",
                "-Dotel.logs.exporter=none",
                "-Dotel.instrumentation.common.default-enabled=false",
                "-Dotel.instrumentation.methods.enabled=true",
                "-Dotel.instrumentation.methods.include="
                    + Traced.class.getName()
                    + "[add,giveUp]");

    Exit exit =
        (tacitFirst ? jvm.agent().flags(other) : jvm.flags(other).agent()).run(Traced.class);

    assertEquals("2 added, 0 irrevocable", exit.assertSuccess().stdout(), exit::toString);
    long traces =
        TRACE_OF_ADD.matcher(exit.stderr()).results().map(span -> span.group(1)).distinct().count();
    assertEquals(2, traces, exit::toString);
  }
}
