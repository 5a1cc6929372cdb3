package org.tacitstm.internal.transaction;

import org.tacitstm.internal.memory.Backtrace;

/**
 * What twins do with the exceptions that they make and catch. Each gets its final stack trace at
 * once, since it may be printed, stored or returned rather than thrown.
 */
public final class Exceptions {
  private Exceptions() {}

  /** Follows a call of an exception's constructor, which may be one of a superclass. */
  public static void constructed(Class<?> constructorsClass, Object exception) {
    if (exception.getClass() == constructorsClass) {
      StackTraces.cleanAlone((Throwable) exception);
    }
  }

  /**
   * Precedes a handler. An exception that the JVM or untracked code has just made is new, so the
   * handler may lock it, and what the handler adds outlasts a rollback. Any other is shared.
   */
  public static Object caught(Object exception, Attempt attempt) {
    Throwable thrown = (Throwable) exception;
    if (!attempt.isNew(thrown) && (isJvmsConstant(thrown) || wasMadeBeneathHandler(thrown))) {
      attempt.adopt(thrown);
    }
    return Backtrace.isKeptBy(thrown) ? StackTraces.cleaned(thrown) : thrown;
  }

  // Compiled code throws these in place of new ones, and they accept no change.
  private static boolean isJvmsConstant(Throwable thrown) {
    return !Backtrace.isKeptBy(thrown)
        && thrown.getClass().getClassLoader() == null
        && thrown.getStackTrace().length == 0
        && thrown.getCause() == null
        && thrown.getClass().getPackageName().equals("java.lang");
  }

  /**
   * Tells whether the exception's record ends with the handler's frame and all that led to it.
   * Cleaning discards the record, so an earlier pass through the same frames does not count.
   */
  private static boolean wasMadeBeneathHandler(Throwable thrown) {
    if (!Backtrace.isKeptBy(thrown)) {
      return false;
    }
    if (thrown instanceof StackOverflowError) {
      return true; // Its record ends long before the handler, and there is no room to look.
    }
    Backtrace made = new Backtrace(thrown);
    Backtrace here = new Backtrace(new Throwable());
    int handler = 0;
    while (handler < here.size() && here.classAt(handler) == Exceptions.class) {
      handler++;
    }
    if (handler == here.size()) {
      return true; // This JVM's records cannot be read.
    }
    for (int frame = 0; frame < made.size(); frame++) {
      if (made.classAt(frame) == here.classAt(handler)
          && haveSameCallers(made, frame, here, handler)) {
        return true;
      }
    }
    return false;
  }

  private static boolean haveSameCallers(Backtrace one, int frame, Backtrace other, int same) {
    for (int i = frame + 1, j = same + 1; i < one.size() && j < other.size(); i++, j++) {
      if (one.classAt(i) != other.classAt(j)
          || one.bytecodeIndexAt(i) != other.bytecodeIndexAt(j)) {
        return false;
      }
    }
    return true;
  }
}
