package org.tacitstm.it.stacks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Transactions.Action;

/** Exceptions that a transaction makes or catches: their frames, and whether they are new. */
class MadeExceptionScenarios {
  @Untracked private Counted remembered;

  static class Counted extends CompletionException {
    private static final long serialVersionUID = 1L;

    int handled;

    Counted() {
      super(new Error());
    }
  }

  static final class Holder {
    final Exception made = new Counted();
  }

  @Test
  void aReturnedExceptionHasThePlainFrames() {
    List<Supplier<Throwable>> makers =
        List.of(
            () -> new IllegalStateException("plain"),
            () -> new IllegalStateException("wrapped", new Error()),
            Counted::new,
            () -> new Counted().getCause(),
            () -> new Holder().made,
            MadeExceptionScenarios::caughtFromTheJdk);
    for (Supplier<Throwable> maker : makers) {
      Supplier<Throwable> marked = () -> make(maker);
      assertEquals(framesUpToMake(marked.get()), framesUpToMake(Stm.atomic(marked)));
    }
  }

  @Test
  void eachLevelOfAnAtomicRecursionHasOneFrame() {
    assertEquals(
        List.of("descend", "descend", "descend", "eachLevelOfAnAtomicRecursionHasOneFrame"),
        Stream.of(descend(2).getStackTrace())
            .limit(4)
            .map(StackTraceElement::getMethodName)
            .toList());
  }

  @Test
  void anExceptionThatTheJdkRethrowsIsShared() {
    Counted shared = new Counted();
    CompletableFuture<?> failed = CompletableFuture.failedFuture(shared);
    rolledBack(() -> count(failed::join));
    assertEquals(0, shared.handled);
  }

  @Test
  void anExceptionIsNewOnlyToTheFirstTransactionThatCatchesIt() {
    for (int round = 0; round < 3; round++) {
      rolledBack(() -> count(this::throwRemembered));
      assertEquals(1, remembered.handled);
    }
  }

  @Test
  void anExceptionFromDeepInUntrackedCodeIsNew() {
    Action annotating =
        () -> {
          try {
            throwFromDepth(100);
          } catch (Counted counted) {
            counted.handled++;
            throw counted;
          }
        };
    assertEquals(1, assertThrows(Counted.class, () -> committed(annotating)).handled);
  }

  @Atomic
  private static Exception descend(int levels) {
    return levels == 0 ? new Exception() : descend(levels - 1);
  }

  @Untracked
  private void throwRemembered() {
    if (remembered == null) {
      remembered = new Counted();
    }
    throw remembered;
  }

  @Untracked
  @SuppressWarnings("InfiniteRecursion") // It ends by throwing.
  private static void throwFromDepth(int depth) {
    if (depth == 0) {
      throw new Counted();
    }
    throwFromDepth(depth - 1);
  }

  private static void count(Runnable failing) {
    try {
      failing.run();
    } catch (Counted counted) {
      counted.handled++;
    }
  }

  private static Throwable caughtFromTheJdk() {
    try {
      return new AssertionError(Integer.parseInt("x"));
    } catch (NumberFormatException expected) {
      return expected;
    }
  }

  private static Throwable make(Supplier<Throwable> maker) {
    return maker.get();
  }

  private static List<String> framesUpToMake(Throwable thrown) {
    return Stream.of(thrown.getStackTrace())
        .takeWhile(frame -> !frame.getMethodName().equals("make"))
        .map(frame -> frame.getClassName() + "." + frame.getMethodName() + frame.getLineNumber())
        .toList();
  }
}
