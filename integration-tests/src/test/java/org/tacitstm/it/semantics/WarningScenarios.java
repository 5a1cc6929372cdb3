package org.tacitstm.it.semantics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.assertMentions;
import static org.tacitstm.it.support.Transactions.committed;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import javax.swing.DefaultListModel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Transactions.Action;

/** Code that cannot be tracked runs irrevocably with one warning, or is refused by name. */
class WarningScenarios {
  private final PrintStream standardError = System.err;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final Box box = new Box();

  @BeforeEach
  void captureWarnings() {
    System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
  }

  @AfterEach
  void restoreStandardError() {
    System.setErr(standardError);
  }

  private void assertRunsOnceWithOneWarning(String call, Action untrackable) {
    long irrevocable = Stm.statistics().irrevocable();
    for (int i = 0; i < 2; i++) {
      committed(
          () -> {
            box.value += 10;
            untrackable.run();
            box.value += 100;
          });
    }
    assertEquals(222, box.value);
    assertEquals(2, Stm.statistics().irrevocable() - irrevocable);
    List<String> warnings = printed.toString(StandardCharsets.UTF_8).lines().toList();
    assertEquals(1, warnings.size(), warnings::toString);
    assertTrue(warnings.get(0).contains(call), warnings::toString);
  }

  @Test
  void aVarHandle() throws Exception {
    VarHandle value = MethodHandles.lookup().findVarHandle(Box.class, "value", int.class);
    assertRunsOnceWithOneWarning("getAndAdd", () -> value.getAndAdd(box, 1));
  }

  @Test
  void aJdkLibraryThatHoldsTheUsersData() {
    DefaultListModel<String> model = new DefaultListModel<>();
    assertRunsOnceWithOneWarning(
        "addElement",
        () -> {
          model.addElement("item");
          box.value++;
        });
    assertEquals(2, model.size());
  }

  @Test
  void aFutureThatSetsOffStages() {
    Queue<CompletableFuture<Integer>> futures = new ArrayDeque<>();
    for (int i = 0; i < 2; i++) {
      CompletableFuture<Integer> future = new CompletableFuture<>();
      var unused = future.thenAccept(step -> box.value += step);
      futures.add(future);
    }
    assertRunsOnceWithOneWarning("CompletableFuture.complete", () -> futures.remove().complete(1));
  }

  @Test
  void aFutureWithoutStagesIsAQuietEffect() {
    CompletableFuture<Integer> future = new CompletableFuture<>();
    committed(() -> future.complete(1));
    assertEquals(1, future.join());
    assertEquals("", printed.toString(StandardCharsets.UTF_8));
  }

  @Test
  void anAbstractMethodIsRefused() {
    abstract class Abstract {
      @Atomic
      @SuppressWarnings("UnusedMethod")
      abstract void withoutBody();
    }
    assertMentions(assertThrows(LinkageError.class, () -> Abstract.class.getName()), "withoutBody");
  }

  @Test
  void nativeAndSuspendMethodsAreRefused() {
    Action writtenInC = () -> new RefusedMethods().writtenInC();
    Action suspending = () -> new RefusedMethods().suspending(box, null);

    assertMentions(assertThrows(Throwable.class, writtenInC::run), "writtenInC", "@Atomic");
    assertMentions(assertThrows(Throwable.class, suspending::run), "suspending");
    assertMentions(assertThrows(Throwable.class, () -> committed(suspending)), "suspending");
    assertEquals(0, box.value);
    assertTrue(new RefusedMethods().ordinary());
  }
}
