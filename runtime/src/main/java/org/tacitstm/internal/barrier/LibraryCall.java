package org.tacitstm.internal.barrier;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.transaction.Attempt;

/** A call from tracked code into a library whose changes a rollback keeps. */
public abstract class LibraryCall {
  private static final ThreadLocal<@Nullable LibraryCall> INNERMOST = new ThreadLocal<>();

  protected LibraryCall() {}

  /** Returns the innermost such call that is under way on this thread. */
  public static @Nullable LibraryCall innermost() {
    return INNERMOST.get();
  }

  protected static void setInnermost(@Nullable LibraryCall call) {
    INNERMOST.set(call);
  }

  /** Precedes a change that library code makes to a shared object, and that is never undone. */
  public static void beforeKeptChange(Attempt attempt) {
    LibraryCall call = innermost();
    if (call == null) {
      attempt.transaction().beforeEffect("a library's update of its own state");
    } else {
      call.beforeChange(attempt);
    }
  }

  /** The same for a store to a field. */
  static void beforeKeptStore(Object base, long offset, Attempt attempt) {
    LibraryCall call = innermost();
    if (call == null) {
      beforeKeptChange(attempt);
    } else {
      call.beforeChange(attempt);
      call.beforeStore(base, offset, attempt);
    }
  }

  /** Follows {@link #beforeChange}, if the change is a store to a field. */
  protected abstract void beforeStore(Object base, long offset, Attempt attempt);

  /** Makes the transaction irrevocable, and sees to it that a rollback tells the user. */
  protected abstract void beforeChange(Attempt attempt);
}
