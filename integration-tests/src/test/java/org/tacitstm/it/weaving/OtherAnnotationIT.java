package org.tacitstm.it.weaving;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** The argument {@code annotation}, and annotations on types that cover nothing. */
class OtherAnnotationIT {
  @interface Tx {}

  @interface NotTx {}

  @Tx
  @Cyclic
  @interface Composed {}

  @Composed
  @interface Cyclic {}

  /** Prints whether each way of marking a method made it atomic. */
  static final class Marked {
    @Tx
    static boolean directly() {
      return Stm.inTransaction();
    }

    @NotTx
    static boolean withLongerName() {
      return Stm.inTransaction();
    }

    public static void main(String[] arguments) {
      System.out.print(
          List.of(directly(), OnClass.run(), Twice.run(), ComposedOnClass.run(), withLongerName()));
    }
  }

  @Tx
  static final class OnClass {
    static boolean run() {
      return Stm.inTransaction();
    }
  }

  static final class Twice {
    @Cyclic
    static boolean run() {
      return Stm.inTransaction();
    }
  }

  @Composed
  static final class ComposedOnClass {
    static boolean run() {
      return Stm.inTransaction();
    }
  }

  @Atomic(irrevocable = true)
  @interface Once {}

  @Atomic
  interface Bodiless {
    void call();
  }

  static final class OwnComposed {
    @Once
    static void run() {}

    public static void main(String[] arguments) {
      run();
      System.out.print(List.of(Once.class, Bodiless.class).size() + " types, ");
      System.out.print(Stm.statistics().irrevocable() + " irrevocable");
    }
  }

  private static final String DEUCE_PROGRAM =
      """
      import org.deuce.*;
      import org.deuce.transaction.*;

      class Program {
        @org.deuce.transform.Exclude static class Counts { static int calls; }
        static int tracked, unsafe;

        @Unsafe static void addUnsafely() { unsafe++; }
        @Irrevocable static void once() {}
        @Atomic static void callOnce() { once(); }
        @Atomic static void restart() { tracked++; throw TransactionException.STATIC_TRANSACTION; }
        @Atomic(retries = 3, metainf = "x") static void fail() { tracked += 10; throw new Error(); }

        @Atomic static void addAndAbort() {
          tracked++;
          Counts.calls++;
          addUnsafely();
          throw new AbortTransactionException();
        }

        public static void main(String[] arguments) {
          try { addAndAbort(); } catch (AbortTransactionException expected) {}
          try { restart(); } catch (TransactionException expected) {}
          try { fail(); } catch (Error expected) {}
          once();
          callOnce();
          long irrevocable = org.tacitstm.Stm.statistics().irrevocable();
          System.out.print(java.util.List.of(tracked, Counts.calls > 0, unsafe > 0, irrevocable));
        }
      }
      """;

  private final Jvm jvm = Jvm.on(Jdk.current()).quickToStart();

  @ParameterizedTest
  @ValueSource(strings = {"Tx", "org.tacitstm.it.weaving.OtherAnnotationIT.Tx"})
  void countsOnMethodsOnClassesAndOnOtherAnnotations(String name) {
    Exit exit = jvm.agent("annotation=" + name).run(Marked.class).assertQuietSuccess();

    assertEquals("[true, true, true, true, false]", exit.stdout());
  }

  @Test
  void aNameThatMatchedNothingGetsAWarning() {
    Exit exit = jvm.agent("annotation=other.Tx").run(Marked.class).assertSuccess();

    assertEquals("[false, false, false, false, false]", exit.stdout());
    assertPrinted(exit, "annotation=other.Tx matched nothing");
  }

  @Test
  void anAnnotationThatIsComposedOfAtomicHasItsElementsOnceItIsNamed() {
    Exit named = jvm.agent("annotation=Once").run(OwnComposed.class).assertSuccess();
    Exit unnamed = jvm.agent().run(OwnComposed.class).assertSuccess();

    assertEquals("2 types, 1 irrevocable", named.stdout());
    assertPrinted(unnamed, "$Once because it is an annotation");
    assertPrinted(unnamed, "$Bodiless because its methods are abstract");
  }

  @Test
  void deucesAnnotationsAndExceptionsAreHonouredOrWarnedOf(@TempDir Path folder)
      throws IOException {
    // These have the names, elements, retention and supertypes that Deuce's own have.
    String exception =
        """
        package org.deuce.transaction;
        public class %s extends RuntimeException {
          public static final TransactionException STATIC_TRANSACTION = new TransactionException();
          @Override public Throwable fillInStackTrace() { return null; }
          @Override public Throwable initCause(Throwable cause) { throw new IllegalStateException(); }
        }
        """;
    Map<String, String> sources =
        Map.of(
            "Program", DEUCE_PROGRAM,
            "Atomic",
                "package org.deuce; public @interface %s {"
                    + " int retries() default 1; String metainf() default \"\"; }",
            "Unsafe", "package org.deuce; public @interface %s {}",
            "Irrevocable", "package org.deuce; public @interface %s {}",
            "Exclude", "package org.deuce.transform; public @interface %s {}",
            "TransactionException", exception,
            "AbortTransactionException",
                "package org.deuce.transaction; public class %s extends TransactionException {}");
    List<String> options = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
    options.addAll(List.of("-cp", Jvm.agentJar().toString()));
    for (var source : sources.entrySet()) {
      Path file = folder.resolve(source.getKey() + ".java");
      options.add(Files.writeString(file, source.getValue().formatted(source.getKey())).toString());
    }
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler().run(null, null, null, options.toArray(String[]::new)));

    Exit exit =
        jvm.classPath(folder)
            .agent("annotation=org.deuce.Atomic,onException=commit")
            .run("Program")
            .assertSuccess();

    assertEquals("[10, true, true, 1]", exit.stdout());
    assertPrinted(exit, "Program uses Deuce's TransactionException");
    assertEquals(1, exit.stderr().lines().count(), exit::toString);
  }

  private static void assertPrinted(Exit exit, String warning) {
    assertTrue(exit.stderr().contains(warning), exit::toString);
  }
}
