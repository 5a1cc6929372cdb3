package org.tacitstm.internal.barrier;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.locking.Keys;
import org.tacitstm.internal.log.ArrayPage;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.transaction.Attempt;

/**
 * What precedes the plain accesses of a locking twin, which runs only in the modes that take locks.
 * A lock is held to the end of the attempt, so a twin skips these for an object that it has just
 * passed to one.
 */
public final class LockingBarriers {
  private LockingBarriers() {}

  public static void beforeLoad(Object base, boolean toUpdate, Attempt attempt) {
    if (!attempt.seemsToHold(base, Keys.WHOLE, toUpdate)) {
      lock(attempt, base, Keys.WHOLE, toUpdate);
    }
  }

  public static void beforeStaticLoad(Object owner, int offset, Attempt attempt) {
    if (!attempt.seemsToHold(owner, offset, false)) {
      lock(attempt, owner, offset, false);
    }
  }

  public static void beforeElementLoad(
      Object array, int index, int kind, boolean toUpdate, Attempt attempt) {
    int chunk = Keys.chunk(index, Checks.lengthAs(array, Checks.exactKind(array, kind)));
    if (!attempt.seemsToHold(array, chunk, toUpdate)) {
      lock(attempt, array, chunk, toUpdate);
    }
  }

  @DontInline
  public static void beforeStore(Object base, int offset, int kind, Attempt attempt) {
    beforeFieldStore(base, Keys.WHOLE, offset, kind, attempt);
  }

  @DontInline
  public static void beforeStaticStore(Object owner, int offset, int kind, Attempt attempt) {
    beforeFieldStore(owner, offset, offset, kind, attempt);
  }

  /** Tells whether a page that {@link #logElement} returned spares a dense loop that call. */
  @ForceInline
  public static boolean isCovered(
      Object array, int index, int kind, ArrayPage page, Attempt attempt) {
    return page.covers(array, index)
        && attempt.seemsToHold(
            array, Keys.chunk(index, Checks.lengthAs(array, Checks.exactKind(array, kind))), true);
  }

  @ForceInline
  private static void beforeFieldStore(
      Object base, int part, int offset, int kind, Attempt attempt) {
    if (!attempt.seemsToHold(base, part, true)) {
      lock(attempt, base, part, true);
    }
    attempt.undo().saveField(base, offset, kind);
  }

  @DontInline
  private static void lock(Attempt attempt, Object base, int part, boolean toWrite) {
    attempt.lock(base, part, toWrite);
  }

  /** Precedes a store to an element. Returns a page that may serve for the next. */
  @DontInline
  public static ArrayPage logElement(Object array, int index, int kind, Attempt attempt) {
    int length = Array.getLength(array);
    int chunk = Keys.chunk(Layout.checkIndex(index, length), length);
    if (!attempt.seemsToHold(array, chunk, true)) {
      lock(attempt, array, chunk, true);
    }
    return attempt.undo().saveElement(array, index, Checks.exactKind(array, kind));
  }
}
