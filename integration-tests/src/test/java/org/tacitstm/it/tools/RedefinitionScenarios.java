package org.tacitstm.it.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.lang.instrument.ClassDefinition;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.StaysRevocable;

/** Classes that are changed by an agent that was loaded after Tacit. Each scenario has its own. */
@ExtendWith(StaysRevocable.class)
class RedefinitionScenarios {
  private final Instrumentation jvm = ByteBuddyAgent.getInstrumentation();

  static class Callee {
    String text;

    String write() {
      text = "old";
      return text;
    }
  }

  static class WithEntry {
    String text;

    @Atomic
    String write() {
      text = "old";
      return text;
    }
  }

  static class WithLambda {
    static final Supplier<String> READ = () -> "old";
  }

  static class Rejected {
    static String read() {
      return "old";
    }
  }

  static class NotYetLoaded {
    static String read() {
      return "old";
    }
  }

  static class Busy {
    static String read() {
      return "old";
    }
  }

  static class Unmarked {
    @Atomic
    static String read() {
      return "old";
    }
  }

  @Test
  void aCalleeRunsEachNewVersionAndIsStillRolledBack() throws Exception {
    Callee callee = new Callee();
    Supplier<String> write = callee::write;
    assertEquals("old", Stm.atomic(write));

    for (String version : List.of("second", "third")) {
      String before = callee.text;
      redefine(Callee.class, version);
      rolledBack(callee::write);
      assertEquals(before, callee.text);
      assertEquals(version, Stm.atomic(write));
    }
  }

  @Test
  void soDoesAnAtomicMethodWhetherNestedOrNot() throws Exception {
    WithEntry target = new WithEntry();
    Supplier<String> write = target::write;
    assertEquals(List.of("old", "old"), List.of(target.write(), Stm.atomic(write)));

    redefine(WithEntry.class, "new");

    rolledBack(target::write);
    assertEquals("old", target.text);
    assertEquals(List.of("new", "new"), List.of(target.write(), Stm.atomic(write)));
  }

  @Test
  void andALambda() throws Exception {
    assertEquals("old", Stm.atomic(WithLambda.READ));

    redefine(WithLambda.class, "new");

    assertEquals("new", Stm.atomic(WithLambda.READ));
  }

  @Test
  void aRedefinitionThatTheJvmRejectsChangesNothing() throws Exception {
    Supplier<String> read = Rejected::read;
    assertEquals("old", Stm.atomic(read));
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(version(Rejected.class, "rejected")).accept(writer, 0);
    writer.visitField(0, "added", "I", null, null);

    assertThrows(
        UnsupportedOperationException.class,
        () -> jvm.redefineClasses(new ClassDefinition(Rejected.class, writer.toByteArray())));
    assertEquals("old", Stm.atomic(read));

    redefine(Rejected.class, "new");
    assertEquals("new", Stm.atomic(read));
  }

  @Test
  void aTransformerIsObeyedForAsLongAsItApplies() throws Exception {
    ClassFileTransformer transformer =
        new ClassFileTransformer() {
          @Override
          public byte[] transform(
              ClassLoader loader,
              String name,
              Class<?> old,
              ProtectionDomain domain,
              byte[] bytes) {
            return name != null && name.endsWith("$NotYetLoaded")
                ? ClassFiles.replacingLiteral(bytes, "old", "transformed")
                : null;
          }
        };
    jvm.addTransformer(transformer, true);
    Supplier<String> read = NotYetLoaded::read;
    assertEquals("transformed", Stm.atomic(read));

    jvm.removeTransformer(transformer);
    jvm.retransformClasses(NotYetLoaded.class);

    assertEquals("old", Stm.atomic(read));
  }

  @Test
  void noVersionIsMissedWhileAnotherThreadKeepsCalling() throws Exception {
    Supplier<String> read = Busy::read;
    ExecutorService pool = Executors.newSingleThreadExecutor();
    Future<?> caller =
        pool.submit(
            () -> {
              while (!Thread.interrupted()) {
                assertNotNull(Stm.atomic(read));
              }
            });
    try {
      for (int version = 0; version < 10; version++) {
        redefine(Busy.class, "version " + version);
        assertEquals("version " + version, Stm.atomic(read));
      }
    } finally {
      pool.shutdownNow();
    }
    caller.get();
  }

  @Test
  void removingTheAnnotationAsksForARestart() throws Exception {
    Supplier<String> read = Unmarked::read;
    assertEquals("old", Stm.atomic(read));
    ClassNode unmarked = new ClassNode();
    new ClassReader(version(Unmarked.class, "new")).accept(unmarked, 0);
    unmarked.methods.forEach(method -> method.visibleAnnotations = null);
    ClassWriter writer = new ClassWriter(0);
    unmarked.accept(writer);
    jvm.redefineClasses(new ClassDefinition(Unmarked.class, writer.toByteArray()));

    String warning = StandardError.during(() -> assertEquals("new", Stm.atomic(read)));

    assertTrue(warning.matches("(?s).*Unmarked was redefined.*restart\\s*"), warning);
  }

  private void redefine(Class<?> type, String literal) throws Exception {
    jvm.redefineClasses(new ClassDefinition(type, version(type, literal)));
  }

  private static byte[] version(Class<?> type, String literal) {
    return ClassFiles.replacingLiteral(ClassFiles.of(type), "old", literal);
  }
}
