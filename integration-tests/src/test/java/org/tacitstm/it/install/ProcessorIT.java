package org.tacitstm.it.install;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;
import org.tacitstm.it.harness.Libraries;

/** The annotation processor, as each JDK's javac finds it. */
class ProcessorIT {
  private static final String JDKS = "org.tacitstm.it.harness.Matrix#jdks";

  private static final String MISPLACED =
      """
      package kotlin.coroutines;

      import org.tacitstm.annotation.Atomic;

      interface Continuation<T> {}

      abstract class Example {
        @Atomic abstract void open();
        @Atomic native void foreign();
        @Atomic Object suspending(Continuation<? super String> next) { return null; }
        @Atomic void fine() {}

        interface Service {
          @Atomic void call();
        }
      }
      """;

  private static final String CORRECT =
      """
      import org.tacitstm.annotation.*;

      class Example {
        @Untracked int hits;

        @Atomic(commitOn = Error.class) private static synchronized void one(int count) {}
        @Atomic(irrevocable = true) <T> Object two(T item, int[] more) { return item; }
        @Override public String toString() { return ""; }

        interface Service {
          @Atomic default void call() {}
          @Atomic static void make() {}
        }

        @Atomic abstract static class Whole {
          void covered() {}
          abstract void hook();
          private native void hidden();
          @Untracked native void exempt();
        }
      }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource(JDKS)
  void namesEachMisplacedAnnotationWithItsLine(Jdk jdk) throws IOException {
    Exit exit = compile(jdk, Libraries.containing(Atomic.class), MISPLACED);

    assertEquals(
        List.of(
            "8 Example.open abstract",
            "9 Example.foreign native",
            "10 Example.suspending a suspend function",
            "14 Example.Service.call abstract"),
        errors(exit),
        exit::toString);
    assertEquals(1, exit.status());
  }

  @ParameterizedTest
  @MethodSource(JDKS)
  void printsNothingForCorrectCode(Jdk jdk) throws IOException {
    Exit exit = compile(jdk, Libraries.containing(Atomic.class), CORRECT);

    assertEquals("", exit.assertQuietSuccess().stdout());
  }

  @Test
  void checksWhatAnAnnotationOnATypeCovers() throws IOException {
    String types =
        """
        import org.tacitstm.annotation.Atomic;

        @Atomic class Example { native void foreign(); }
        @Atomic interface Service { void call(); }
        @Atomic @interface Composed {}
        """;

    String printed = compile(Jdk.current(), Libraries.containing(Atomic.class), types).stderr();

    for (String expected :
        List.of(
            ":3: error: @Atomic is refused on Example.foreign because it is native",
            ":4: error: @Atomic is refused on Service because its methods are abstract",
            "only with the agent argument annotation=Composed")) {
      assertTrue(printed.contains(expected), printed);
    }
  }

  @Test
  void isInTheAgentsJarToo() throws IOException {
    assertEquals(4, errors(compile(Jdk.current(), Jvm.agentJar(), MISPLACED)).size());
  }

  private static List<String> errors(Exit exit) {
    return Pattern.compile(
            ":(\\d+): error: @Atomic is refused on kotlin.coroutines.(\\S+) because it is ([\\w ]+)")
        .matcher(exit.stderr())
        .results()
        .sorted(Comparator.comparingInt(error -> Integer.parseInt(error.group(1))))
        .map(error -> error.group(1) + " " + error.group(2) + " " + error.group(3))
        .toList();
  }

  private Exit compile(Jdk jdk, Path jar, String code) throws IOException {
    Path source = Files.writeString(folder.resolve("Example.java"), code);
    List<String> command = new ArrayList<>(List.of(jdk.tool("javac"), "-Xlint:all", "-Werror"));
    command.addAll(List.of("-J-XX:TieredStopAtLevel=1", "-cp", jar.toString(), source.toString()));
    if (jdk.version() >= 21) { // Which no longer runs processors from the class path unasked.
      command.addAll(List.of("--processor-path", jar.toString()));
    }
    return Exit.of(command, Duration.ofMinutes(3));
  }
}
