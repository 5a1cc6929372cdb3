package org.tacitstm.it.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Background.awaitThat;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions.Action;

/** For a JVM in which every attempt takes locks. */
class LockingScenarios {
  private final Box one = new Box();
  private final Box other = new Box();
  private final Box[] row = new Box[64];
  private final Trace trace = new Trace();

  @BeforeEach
  void startANewPhase() {
    committed(Stm::becomeIrrevocable);
  }

  @Untracked
  private void pauseUntil(String event) {
    trace.add("paused");
    awaitThat(event, () -> trace.count(event) > 0);
  }

  private Background<Void> pausedAfter(Action work) {
    Background<Void> paused =
        Background.run(
            () ->
                committed(
                    () -> {
                      work.run();
                      pauseUntil("go on");
                    }));
    awaitThat("a pause", () -> trace.count("paused") > 0);
    return paused;
  }

  /** Asserts that a transaction is stopped by one that is paused, and returns its result. */
  private <T> T afterWaiting(Background<Void> paused, Supplier<T> work) {
    Background<T> late = Background.call(() -> Stm.atomic(work));
    late.awaitParked();
    trace.add("go on");
    paused.result();
    return late.result();
  }

  @Test
  void writersOfDifferentDataWorkInPlaceAtOnceAndRollBackApart() {
    Box common = new Box(5);
    Background<Void> paused = pausedAfter(() -> one.value += common.value);

    committed(() -> other.value += common.value);
    rolledBack(() -> other.value++);

    assertEquals(5, one.value);
    assertEquals(5, other.value);
    trace.add("go on");
    paused.result();
  }

  @Test
  void aReaderWaitsForTheWriter() {
    assertEquals(1, afterWaiting(pausedAfter(() -> one.value++), () -> one.value));
  }

  @Test
  void aWriterWaitsForTheReader() {
    assertEquals(1, afterWaiting(pausedAfter(() -> trace.add("" + one.value)), () -> ++one.value));
    assertEquals(1, trace.count("0"));
  }

  @Test
  void anUpdateOfOneObjectDoesNotVouchForAStoreToAnother() {
    Background<Void> paused =
        pausedAfter(
            () -> {
              one.value++;
              other.value = 7;
            });
    assertEquals(7, afterWaiting(paused, () -> other.value));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 11, 12, 63})
  void aScanLocksEveryElementOfEveryArray(int written) {
    Box[][] rows = {new Box[row.length], row};
    Background<Void> paused = pausedAfter(() -> row[written] = one);
    assertEquals(1, afterWaiting(paused, () -> countBoxes(rows, written, written + 1)));
  }

  @Test
  void aScanLocksEachChunkThatItEnters() {
    Background<Void> paused = pausedAfter(() -> row[63] = one);
    assertEquals(1, afterWaiting(paused, () -> countBoxes(new Box[][] {row}, 0, row.length)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 4, 11, 12, 27, 28, 43, 44, 59, 60})
  void aScanLocksTheChunksOnBothSidesOfEachBoundary(int written) {
    Background<Void> paused = pausedAfter(() -> row[written] = one);
    assertEquals(1, afterWaiting(paused, () -> countBackwardsTo(written)));
  }

  private int countBackwardsTo(int last) {
    int count = 0;
    for (int i = row.length - 1; i >= last; i--) {
      count += row[i] == null ? 0 : 1;
    }
    return count;
  }

  @Test
  void aLockHoldsWhileItsObjectIsLocked() {
    Background<Void> paused = pausedAfter(() -> one.value++);
    synchronized (one) {
      assertEquals(1, afterWaiting(paused, () -> one.value));
    }
  }

  @Test
  void anObjectFromAnEarlierTransactionIsLockedAndUndoneLikeAnyOther() {
    Box created = Stm.atomic(() -> new Box(1));
    for (int round = 0; round < 2; round++) {
      rolledBack(() -> created.value += new Box(5).value);
    }
    assertEquals(2, afterWaiting(pausedAfter(() -> created.value++), () -> created.value));
  }

  private static int countBoxes(Box[][] rows, int from, int to) {
    int count = 0;
    for (Box[] row : rows) {
      for (int i = from; i < to; i++) {
        count += row[i] == null ? 0 : 1;
      }
    }
    return count;
  }

  /** Its loader is first asked for {@link Helper} in the middle of an update. */
  public static final class Plugin implements BiConsumer<Box, Runnable> {
    @Override
    public void accept(Box box, Runnable afterLoading) {
      box.value++;
      box.value += Helper.ten(afterLoading);
    }
  }

  public static final class Helper {
    public static int ten(Runnable first) {
      first.run();
      return 10;
    }
  }

  @Test
  @SuppressWarnings("unchecked")
  void aClassLoadersOwnTransactionNeitherDeadlocksNorSeesHalfOfTheOneThatItInterrupts()
      throws Exception {
    ClassLoader loader =
        new ClassLoader(getClass().getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.equals(Helper.class.getName())) {
              trace.add("saw " + Stm.atomic(() -> one.value++));
            }
            if (!name.equals(Plugin.class.getName())) {
              return super.loadClass(name, resolve);
            }
            try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
              byte[] bytes = in.readAllBytes();
              return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException e) {
              throw new ClassNotFoundException(name, e);
            }
          }
        };
    BiConsumer<Box, Runnable> plugin =
        (BiConsumer<Box, Runnable>)
            loader.loadClass(Plugin.class.getName()).getConstructor().newInstance();
    Helper.ten(() -> {}); // Initializing it would abort the attempt before it could go on.
    assertTrue(trace.events().isEmpty());

    committed(
        () -> {
          Box[] own = {new Box(), new Box()};
          own[0].value = 3;
          committed(() -> plugin.accept(one, () -> trace.add("own " + own[0].value)));
        });

    assertEquals(List.of("saw 0", "own 3"), trace.events());
    assertEquals(12, one.value);
  }
}
