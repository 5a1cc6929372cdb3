package org.tacitstm.internal.transaction;

import java.util.concurrent.atomic.AtomicInteger;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Calls, such as {@code join}, in which the JDK may run other tasks on a transaction's thread. Such
 * a task is no part of the transaction, and its own atomic calls are refused. Nested, they could be
 * undone after the task has reported success. On their own, they would run in the middle of another
 * transaction, which can no longer give way.
 */
public final class OtherWork {
  private static final ThreadLocal<@Nullable String> HOSTING_CALL = new ThreadLocal<>();

  /** The calls under way in all threads. A thread needs to see only its own, so reads are plain. */
  private static final AtomicInteger HOSTING = new AtomicInteger();

  private OtherWork() {}

  /** Makes a call, named for the user, with the transaction set aside. */
  public static void host(String call, Runnable making, Transaction transaction) {
    StackRoom.require();
    HOSTING_CALL.set(call);
    HOSTING.incrementAndGet();
    try {
      transaction.runOutside(making);
    } finally {
      HOSTING.decrementAndGet();
      HOSTING_CALL.remove();
    }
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
    String call = HOSTING_CALL.get();
    if (call != null) {
      throw new IllegalStateException(
          "A task cannot start a transaction here, since its thread is in the middle of another,"
              + " irrevocable one. Move this call out of that transaction, or to Stm.afterCommit: "
              + call);
    }
  }
}
