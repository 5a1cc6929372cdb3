package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.locking.Keys;
import org.tacitstm.internal.log.ArrayPage;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * What precedes the plain accesses of a locking twin, which runs only in the modes that take locks.
 * A lock is held to the end of the attempt, so a twin skips these for an object that it has just
 * passed to one.
 */
public final class LockingBarriers {
  private LockingBarriers() {}

  @ForceInline
  public static void beforeLoad(Object base, boolean toUpdate, Attempt attempt) {
    if (!attempt.seemsToHold(base, Keys.WHOLE, toUpdate)) {
      lock(attempt, base, Keys.WHOLE, toUpdate);
    }
  }

  @ForceInline
  public static void beforeStaticLoad(Object owner, int offset, Attempt attempt) {
    if (!attempt.seemsToHold(owner, offset, false)) {
      lock(attempt, owner, offset, false);
    }
  }

  @ForceInline
  public static void beforeElementLoad(
      Object array, int index, int kind, boolean toUpdate, Attempt attempt) {
    int chunk = Keys.chunk(index, Checks.lengthAs(array, Checks.exactKind(array, kind)));
    if (!attempt.seemsToHold(array, chunk, toUpdate)) {
      lock(attempt, array, chunk, toUpdate);
    }
  }

  @ForceInline
  public static void beforeStore(Object base, int offset, int kind, Attempt attempt) {
    beforeFieldStore(base, Keys.WHOLE, offset, kind, attempt);
  }

  @ForceInline
  public static void beforeStaticStore(Object owner, int offset, int kind, Attempt attempt) {
    beforeFieldStore(owner, offset, offset, kind, attempt);
  }

  /** Returns the page to pass next time, which spares a dense loop the call. */
  @ForceInline
  public static ArrayPage beforeElementStore(
      Object array, int index, int kind, @Nullable ArrayPage last, Attempt attempt) {
    int exactKind = Checks.exactKind(array, kind);
    long unused = Checks.elementOffset(array, index, exactKind);
    int chunk = Keys.chunk(index, Checks.lengthAs(array, exactKind));
    if (last != null && last.covers(array, index) && attempt.seemsToHold(array, chunk, true)) {
      last.save(index, exactKind);
      return last;
    }
    return lockAndLogElement(attempt, array, chunk, index, exactKind);
  }

  @ForceInline
  private static void beforeFieldStore(
      Object base, int part, int offset, int kind, Attempt attempt) {
    if (!attempt.seemsToHold(base, part, true)) {
      lock(attempt, base, part, true);
    }
    if (kind == Kind.REFERENCE) {
      logReference(attempt, base, offset, Memory.loadReference(base, offset));
    } else {
      logPrimitive(attempt, base, LocationLog.place(offset, kind), Memory.load(base, offset, kind));
    }
  }

  @DontInline
  private static void lock(Attempt attempt, Object base, int part, boolean toWrite) {
    attempt.lock(base, part, toWrite);
  }

  @DontInline
  private static void logPrimitive(Attempt attempt, Object base, long place, long oldBits) {
    attempt.undo().add(base, place, oldBits);
  }

  @DontInline
  private static void logReference(
      Attempt attempt, Object base, long offset, @Nullable Object oldValue) {
    attempt.undo().addReference(base, offset, oldValue);
  }

  @DontInline
  private static ArrayPage lockAndLogElement(
      Attempt attempt, Object array, int chunk, int index, int kind) {
    if (!attempt.seemsToHold(array, chunk, true)) {
      attempt.lock(array, chunk, true);
    }
    return attempt.undo().saveElement(array, index, kind);
  }
}
