package org.tacitstm.internal.transaction;

import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Mode;

/**
 * Calls, such as {@code join}, in which the JDK may run other tasks on a transaction's thread. Such
 * a task is no part of the transaction, and its own atomic calls are refused. Nested, they could be
 * undone after the task has reported success. On their own, they would run in the middle of another
 * transaction, which can no longer give way.
 */
public final class OtherWork {
  private static final ThreadLocal<OtherWork> ON_THREAD =
      new ThreadLocal<>() {
        @Override
        protected OtherWork initialValue() {
          return new OtherWork();
        }
      };

  /** The calls under way in all threads. A thread needs to see only its own, so reads are plain. */
  private static final AtomicInteger HOSTING = new AtomicInteger();

  private @Nullable String hostingCall;

  private OtherWork() {}

  /**
   * Undoes the attempt, waits, and runs the transaction again, so that tasks which run during the
   * wait are free to have transactions. Returns if it is too late for that.
   */
  public static void restartAfter(Runnable wait, Attempt attempt) {
    // The next attempt runs alone, so this happens at most once to a transaction.
    if (!Mode.cannotLose(attempt.mode) && !Transactions.ENGINE.refusesEffects) {
      attempt.transaction().throwIfDoomed();
      attempt.poll(); // An inconsistent view must not choose what to wait for.
      attempt.transaction().afterRollback(wait);
      throw AbortCause.MUST_RUN_ALONE.abort();
    }
  }

  /** Makes a call, named for the user, with the transaction set aside. */
  public static void host(String call, Runnable making, Transaction transaction) {
    OtherWork work = ON_THREAD.get();
    HOSTING.incrementAndGet();
    work.hostingCall = call;
    try {
      transaction.runOutside(making);
    } finally {
      work.hostingCall = null; // First, and with no call that could overflow the stack.
      HOSTING.decrementAndGet();
    }
  }

  /**
   * Precedes tasks that run amid an irrevocable transaction's writes. The result follows them, and
   * keeps a rollback from half undoing a collection that both have changed.
   */
  public static Runnable watchCollections(Attempt attempt) {
    Overlap overlap = new Overlap(attempt);
    return () -> {
      Set<Object> parts = overlap.changedCollections();
      if (!parts.isEmpty()) {
        attempt.undo.spare((base, offset) -> parts.contains(base));
      }
    };
  }

  /** Precedes every atomic call from ordinary code. */
  @ForceInline
  public static void refuseIfHosted() {
    if (HOSTING.getPlain() != 0) {
      refuseIfHostedHere();
    }
  }

  @DontInline
  private static void refuseIfHostedHere() {
    String call = ON_THREAD.get().hostingCall;
    if (call != null) {
      throw new IllegalStateException(
          "A task cannot start a transaction here, since its thread is in the middle of another,"
              + " irrevocable one. Move this call out of that transaction, or to Stm.afterCommit: "
              + call);
    }
  }
}
