package org.tacitstm.internal.barrier;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.Attempt;

/** What a twin calls where it allocates, catches or locks. */
public final class Guards {
  private Guards() {}

  @ForceInline
  public static Object allocate(Class<?> type, Attempt attempt) throws InstantiationException {
    return adopt(JdkInternals.allocate(type), attempt);
  }

  @ForceInline
  public static Object adopt(Object created, Attempt attempt) {
    attempt.adopt(created);
    return created;
  }

  /** Adopts a new array of arrays, and the rows that were created with it. */
  public static Object adoptWithRows(Object array, Attempt attempt) {
    attempt.adopt(array);
    if (array.getClass().getComponentType().isArray()) {
      for (int i = 0; i < Array.getLength(array); i++) {
        Object row = ((Object[]) array)[i];
        if (row != null) {
          adoptWithRows(row, attempt);
        }
      }
    }
    return array;
  }

  /** Starts every exception handler: no handler runs in an attempt that is being undone. */
  public static Object caught(Object thrown, Attempt attempt) {
    if (thrown instanceof Abort abort) {
      throw abort;
    }
    attempt.transaction().throwIfDoomed();
    if (attempt.readsInPlace()) {
      attempt.confirmReads(); // The exception may come from a load that was not yet confirmed.
    }
    attempt.noteCaught(thrown);
    return thrown;
  }

  public static @Nullable Object throwing(@Nullable Object thrown, Attempt attempt) {
    if (thrown != null) {
      attempt.noteThrown(thrown);
    }
    return thrown;
  }

  public static void beforeMonitor(@Nullable Object lock, String where, Attempt attempt) {
    if (!attempt.isNew(Checks.nonNull(lock))) {
      attempt.transaction().beforeEffect(where);
    }
  }
}
