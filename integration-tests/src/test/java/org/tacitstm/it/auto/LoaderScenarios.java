package org.tacitstm.it.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;

/**
 * A class loader runs a transaction of its own, in the middle of another. Often a rival transaction
 * waits for that loader, which one global lock would have kept out.
 */
class LoaderScenarios {
  private final Box loads = new Box();
  private final Box first = new Box();
  private final Box second = new Box();
  private final CompletableFuture<Void> loading = new CompletableFuture<>();
  private final CompletableFuture<Thread> rival = new CompletableFuture<>();
  private boolean isMissing;

  /** The one class whose loading runs a transaction. */
  public static final class Counted {
    public static int one() {
      return 1;
    }
  }

  public static final class Other {
    public static int one() {
      return 1;
    }
  }

  public static final class Constants {
    static final Object[] ONE = new Counted[1];
  }

  public static final class CallsCounted implements IntSupplier {
    @Override
    public int getAsInt() {
      return Counted.one();
    }
  }

  public static final class CallsOther implements IntSupplier {
    @Override
    public int getAsInt() {
      return Other.one();
    }
  }

  /** The JVM would load the class itself, with no step of the linker. */
  public static final class MakesArrayOfOther implements IntSupplier {
    @Override
    public int getAsInt() {
      return new Other[1].length;
    }
  }

  public static final class MakesArrayOfCounted implements IntSupplier {
    @Override
    public int getAsInt() {
      return new Counted[1].length;
    }
  }

  /** The JVM does load the class itself. */
  public static final class UntrackedCallsOther implements IntSupplier {
    @Override
    @Untracked
    public int getAsInt() {
      return Other.one();
    }
  }

  public static final class UsesConstants implements IntSupplier {
    @Override
    public int getAsInt() {
      return Constants.ONE.length;
    }
  }

  private final class Loader extends ClassLoader {
    static {
      registerAsParallelCapable();
    }

    private final AtomicBoolean awaitsRival;

    Loader(boolean hasRival) {
      super(LoaderScenarios.class.getClassLoader());
      awaitsRival = new AtomicBoolean(hasRival);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (!name.startsWith(LoaderScenarios.class.getName() + "$")) {
        return super.loadClass(name, resolve);
      }
      synchronized (this) {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
          return loaded;
        }
        if (name.equals(Counted.class.getName())) {
          count();
          if (isMissing) {
            throw new ClassNotFoundException(name);
          }
        }
        try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
          byte[] bytes = in.readAllBytes();
          return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException e) {
          throw new ClassNotFoundException(name, e);
        }
      }
    }

    private void count() {
      if (awaitsRival.getAndSet(false)) {
        loading.complete(null);
        Thread thread = rival.join();
        awaitThat("a rival that waits for a class", () -> waitsForClass(thread));
      }
      Stm.atomic(() -> loads.value += 1 + first.value);
    }

    IntSupplier create(Class<? extends IntSupplier> type) throws ReflectiveOperationException {
      return (IntSupplier) loadClass(type.getName()).getConstructor().newInstance();
    }
  }

  private static boolean waitsForClass(Thread thread) {
    boolean isBlocked = thread.getState() == Thread.State.BLOCKED;
    return Arrays.stream(thread.getStackTrace())
        .limit(1)
        .anyMatch(
            top ->
                isBlocked
                    ? top.getClassName().equals(Loader.class.getName())
                    : top.getMethodName().startsWith("ensureClassInitialized"));
  }

  /** Output opens the locking phase, which in the regime of locks then stays open. */
  @BeforeEach
  @AfterEach
  void reopenThePhaseThatRunningAloneEnds() {
    Stm.atomic(() -> System.out.flush());
  }

  @Test
  void theRivalWaitsInTheLinker() throws Exception {
    bothFinish(CallsCounted.class, CallsOther.class, () -> {});
  }

  @Test
  void theRivalWaitsInUntrackedCode() throws Exception {
    bothFinish(CallsCounted.class, UntrackedCallsOther.class, () -> {});
  }

  @Test
  void theRivalMakesAnArrayWhileAnInitializerHasCalledTheLoader() throws Exception {
    bothFinish(UsesConstants.class, MakesArrayOfOther.class, () -> {});
  }

  @Test
  void bothMakeArraysAndTheRivalHasWhatTheLoaderNeeds() throws Exception {
    bothFinish(MakesArrayOfCounted.class, MakesArrayOfOther.class, () -> loads.value += 0);
  }

  @Test
  void theRivalIsIrrevocable() throws Exception {
    bothFinish(CallsCounted.class, CallsOther.class, LoaderScenarios::effectBesideOthers);
  }

  @Test
  void theRivalWaitsForAnInitializerThatHasCalledTheLoader() throws Exception {
    bothFinish(UsesConstants.class, UsesConstants.class, () -> {});
  }

  @Test
  void aRollbackLeavesTheLoadersWrite() throws Exception {
    for (Class<? extends IntSupplier> type :
        List.of(CallsCounted.class, MakesArrayOfCounted.class)) {
      IntSupplier call = new Loader(false).create(type);
      loads.value = 0;
      rolledBack(
          () -> {
            first.value = 10;
            loads.value += 100;
            second.value = call.getAsInt();
          });
      assertEquals(1, loads.value, type::getName);
    }
  }

  @Test
  void theLoadersUpdateIsNotLost() throws Exception {
    IntSupplier call = new Loader(false).create(CallsCounted.class);
    committed(
        () -> {
          second.value++;
          int seen = loads.value;
          loads.value = seen + 100 * call.getAsInt();
        });
    assertEquals(101, loads.value);
    assertEquals(1, second.value);
  }

  @Test
  void aClassThatNeverLoadsEndsTheTransaction() throws Exception {
    IntSupplier call = new Loader(false).create(CallsCounted.class);
    isMissing = true;
    assertThrows(
        NoClassDefFoundError.class, () -> Stm.atomic(() -> second.value++ + call.getAsInt()));
    assertEquals(0, second.value);
  }

  private static void effectBesideOthers() {
    synchronized (LoaderScenarios.class) {
      Thread.onSpinWait();
    }
  }

  private void bothFinish(
      Class<? extends IntSupplier> ofFirst, Class<? extends IntSupplier> ofRival, Runnable before)
      throws ReflectiveOperationException {
    Loader loader = new Loader(true);
    IntSupplier firstsCall = loader.create(ofFirst);
    IntSupplier rivalsCall = loader.create(ofRival);
    Background<Integer> one =
        Background.call(() -> Stm.atomic(() -> first.value = firstsCall.getAsInt()));
    awaitThat("the loader", loading::isDone);
    Background<Integer> other =
        Background.call(
            () ->
                Stm.atomic(
                    () -> {
                      before.run();
                      second.value++;
                      return rivalsCall.getAsInt();
                    }));
    rival.complete(other.thread());

    awaitThat("both transactions", () -> one.isDone() && other.isDone());
    assertEquals(1, one.result());
    assertEquals(1, other.result());
    assertEquals(1, first.value);
    assertEquals(1, second.value);
    assertEquals(1, loads.value);
  }
}
