package org.tacitstm.it.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.Appender;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;

/** The application's own SLF4J, beside the copy in the agent's jar. */
class Slf4jIT {
  static class Main {
    private static final Logger LOG = LoggerFactory.getLogger("example");

    @Atomic
    static void log(boolean enabled) {
      LOG.trace("disabled {}", 1);
      if (enabled) {
        LOG.info("inside {}", 2);
      }
    }

    public static void main(String[] arguments) {
      LOG.info("outside");
      log(false);
      log(true);
      System.exit(arguments.length == 0 ? 0 : 10 + (int) Stm.statistics().irrevocable());
    }
  }

  @Test
  void version1WithTheSimpleLogger() {
    check(Libraries.copied("slf4j-api"), Libraries.copied("slf4j-simple"));
  }

  @Test
  void version2WithLogback() {
    check(
        Libraries.containing(Logger.class),
        Libraries.containing(LoggerContext.class),
        Libraries.containing(Appender.class));
  }

  private static void check(Path... libraries) {
    Jvm jvm =
        Jvm.on(Jdk.current())
            .classPath(libraries)
            .alsoOnClassPath(Libraries.containing(Main.class));
    List<String> plain = withoutTimes(jvm.run(Main.class).assertSuccess());
    assertEquals(2, plain.size(), plain::toString);

    // With a message of the agent's own, so that its copy of SLF4J is loaded too.
    Exit exit = jvm.agent("tl2,log=info").run(Main.class, "count");

    List<String> logged = new ArrayList<>(withoutTimes(exit));
    assertTrue(logged.removeIf(line -> line.startsWith("Tacit info: ")), exit::toString);
    assertEquals(plain, logged);
    assertEquals(11, exit.status(), "10, and one irrevocable transaction");
  }

  private static List<String> withoutTimes(Exit exit) {
    return (exit.stdout() + exit.stderr())
        .lines()
        .map(line -> line.replaceFirst("^[\\d:.]+ ", ""))
        .toList();
  }
}
