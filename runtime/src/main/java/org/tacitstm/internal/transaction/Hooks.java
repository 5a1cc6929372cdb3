package org.tacitstm.internal.transaction;

import org.jspecify.annotations.Nullable;

/**
 * The actions registered by an attempt. They form a linked stack, so that sorting them out at the
 * end allocates nothing, and a hook can start a transaction that registers more.
 */
final class Hooks {
  enum When {
    AFTER_COMMIT,
    AFTER_ROLLBACK,
    /** Internal, and runs as part of the undoing itself. */
    WHILE_UNDOING,
    /** Was {@link #AFTER_ROLLBACK} in a scope since undone, so runs however the attempt ends. */
    AFTER_EITHER,
    NEVER
  }

  /** A hook, and with it the chain of those that run after it. */
  static final class Due implements Runnable {
    private final Runnable action;
    private When when;
    private @Nullable Due next;

    /** What a compensation threw, which is reported in its place once the attempt has ended. */
    private @Nullable Throwable failure;

    private Due(When when, Runnable action, @Nullable Due next) {
      this.when = when;
      this.action = action;
      this.next = next;
    }

    @Override
    public void run() {
      for (Due hook = this; hook != null; hook = hook.next) {
        try {
          if (hook.failure != null) {
            throw hook.failure;
          }
          hook.action.run();
        } catch (Throwable failure) {
          // Throwing it to the caller would say that the transaction had been undone.
          report(failure);
        }
      }
    }

    @SuppressWarnings("EmptyCatch") // The JVM, too, ignores what such a handler throws.
    private static void report(Throwable failure) {
      Thread thread = Thread.currentThread();
      try {
        thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
      } catch (Throwable ignored) {
      }
    }
  }

  private @Nullable Due newest;
  private int size;

  int size() {
    return size;
  }

  void add(When when, Runnable action) {
    newest = new Due(when, action, newest);
    size++;
  }

  /**
   * Settles the hooks of an undone scope, which are those from {@code mark} on. A compensation that
   * fails keeps no other from running, and no commit hook alive.
   */
  void undoFrom(int mark) {
    Due hook = newest;
    for (int left = size - mark; left > 0 && hook != null; left--, hook = hook.next) {
      When was = hook.when;
      hook.when =
          was == When.AFTER_ROLLBACK || was == When.AFTER_EITHER ? When.AFTER_EITHER : When.NEVER;
      if (was == When.WHILE_UNDOING) {
        try {
          hook.action.run();
        } catch (Throwable failure) {
          hook.failure = failure; // There may be no stack to report it with now.
          hook.when = When.AFTER_EITHER;
        }
      }
    }
  }

  @Nullable Due takeAfterRollback() {
    undoFrom(0);
    return takeAfterCommit();
  }

  /** Empties the stack. Returns the hooks of undone scopes, newest first, then commit hooks. */
  @Nullable Due takeAfterCommit() {
    Due commitHooks = null;
    Due firstUndone = null;
    Due lastUndone = null;
    for (Due hook = newest, older; hook != null; hook = older) {
      older = hook.next;
      if (hook.when == When.AFTER_COMMIT) {
        hook.next = commitHooks;
        commitHooks = hook;
      } else if (hook.when == When.AFTER_EITHER) {
        if (lastUndone == null) {
          firstUndone = hook;
        } else {
          lastUndone.next = hook;
        }
        lastUndone = hook;
      }
    }
    newest = null;
    size = 0;
    if (lastUndone == null) {
      return commitHooks;
    }
    lastUndone.next = commitHooks;
    return firstUndone;
  }
}
