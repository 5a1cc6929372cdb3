package org.tacitstm.internal.barrier;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.log.ArrayPage;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.UnlistedClasses;

/** What a twin calls where it allocates, catches or locks. */
public final class Guards {
  /** Set as an allocation is linked, and so seen by every thread that gets past that. */
  private static boolean finalizersSeen;

  private Guards() {}

  public static void noteFinalizer() {
    finalizersSeen = true;
  }

  @ForceInline
  public static boolean hasSeenFinalizers() {
    return finalizersSeen;
  }

  @ForceInline
  public static Object allocateIf(boolean listed, Class<?> type, Attempt attempt)
      throws InstantiationException {
    Object fresh = JdkInternals.allocate(type);
    if (listed) {
      attempt.created.addFresh(fresh);
    }
    return fresh;
  }

  @ForceInline
  public static Object allocate(Class<?> type, Attempt attempt) throws InstantiationException {
    return allocateIf(true, type, attempt);
  }

  /** Follows the allocation of an array. */
  @ForceInline
  public static Object adoptArray(int length, Object fresh, Attempt attempt) {
    attempt.created.addFreshArray(fresh, length);
    return fresh;
  }

  public static Object adopt(Object created, Attempt attempt) {
    attempt.adopt(created);
    return created;
  }

  @ForceInline
  public static boolean looksNew(@Nullable Object base, Attempt attempt) {
    return attempt.created.looksNew(base);
  }

  @ForceInline
  public static boolean looksLocal(@Nullable Object base, Attempt attempt) {
    return attempt.created.looksLocal(base);
  }

  /** Precedes a store to an element that the page covers. */
  @ForceInline
  public static void saveElement(Object array, int index, int kind, ArrayPage page) {
    page.save(index, Checks.exactKind(array, kind));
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
    attempt.confirmReads(); // The exception may come from a load that was not yet confirmed.
    return thrown;
  }

  public static void beforeMonitor(@Nullable Object lock, String where, Attempt attempt) {
    Object monitor = Checks.nonNull(lock);
    if (!attempt.created.noteMonitor(monitor)) {
      UnlistedClasses.beforeLocking(monitor, attempt);
      attempt.transaction().beforeConfinedEffect(where, false);
    }
  }
}
