package org.tacitstm.it.weaving;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** A failure to load or link that has passed leaves nothing behind. */
class FailedLoadScenarios {
  private static final long SMALL_STACK = 300_000;
  private static final int FRAMES_BETWEEN_TRIES = 32;

  public static class Account implements BooleanSupplier {
    @Atomic
    @Override
    public boolean getAsBoolean() {
      return Stm.inTransaction();
    }
  }

  public static class Caller implements BooleanSupplier {
    @Atomic
    @Override
    public boolean getAsBoolean() {
      return Callee.isInTransaction();
    }
  }

  public static class Callee {
    public static boolean isInTransaction() {
      return Stm.inTransaction();
    }
  }

  @Test
  void aClassThatALoaderDefinesOnAFullStackIsWoven() throws Exception {
    byte[] bytes = bytesOf(Account.class);
    BytesLoader loader = new BytesLoader();

    Class<?> account = asDeepAsPossible(() -> loader.define(bytes));

    assertTrue(instance(account).getAsBoolean());
  }

  @Test
  void aLinkThatALoaderSpoiledIsTriedAgain() throws Exception {
    BytesLoader failingOnce =
        new BytesLoader() {
          private boolean failed;

          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.equals(Callee.class.getName()) && !failed) {
              failed = true;
              throw new IllegalStateException("busy");
            }
            return super.loadClass(name, resolve);
          }
        };
    BooleanSupplier caller = instance(failingOnce.define(bytesOf(Caller.class)));

    assertEquals(
        "busy", assertThrows(IllegalStateException.class, caller::getAsBoolean).getMessage());
    assertTrue(caller.getAsBoolean());
  }

  /** Overflows the stack, and tries the step again and again on the way back, until it succeeds. */
  private static <T> T asDeepAsPossible(Callable<T> step) throws Exception {
    FutureTask<T> task = new FutureTask<>(() -> dive(step, 0));
    new Thread(null, task, "diver", SMALL_STACK).start();
    return task.get();
  }

  @SuppressWarnings("InfiniteRecursion") // It is meant to overflow the stack.
  private static <T> T dive(Callable<T> step, int depth) throws Exception {
    try {
      return dive(step, depth + 1);
    } catch (StackOverflowError full) {
      if (depth % FRAMES_BETWEEN_TRIES != 0) {
        throw full;
      }
      return step.call();
    }
  }

  private static BooleanSupplier instance(Class<?> type) throws ReflectiveOperationException {
    return (BooleanSupplier) type.getConstructor().newInstance();
  }

  private static byte[] bytesOf(Class<?> type) throws IOException {
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      return in.readAllBytes();
    }
  }
}
