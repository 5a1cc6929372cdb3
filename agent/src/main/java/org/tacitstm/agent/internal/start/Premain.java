package org.tacitstm.agent.internal.start;

import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;

/**
 * The agent's entry points. This class must not mention the runtime: verifying it would then load
 * the runtime from the class path, before {@link BootRuntime} has put it in the boot loader.
 */
public final class Premain {
  private static final int FAILURE_STATUS = 2;

  private Premain() {}

  @SuppressWarnings("SystemExitOutsideMain") // An exception here would end in a crash dump.
  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    try {
      if (!start(arguments, instrumentation)) {
        System.exit(0);
      }
    } catch (IllegalStateException refusal) {
      System.err.println(refusal.getMessage());
      System.exit(FAILURE_STATUS);
    }
  }

  public static void agentmain(@Nullable String arguments, Instrumentation instrumentation) {
    start(arguments, instrumentation);
  }

  /** Returns false if the arguments only asked for help. */
  private static synchronized boolean start(
      @Nullable String arguments, Instrumentation instrumentation) {
    try {
      BootRuntime.define(instrumentation);
      return (Boolean)
          Class.forName(Premain.class.getPackageName() + ".Startup")
              .getDeclaredMethod("start", String.class, Instrumentation.class)
              .invoke(null, arguments, instrumentation);
    } catch (InvocationTargetException wrapper) {
      throw refusal(wrapper.getTargetException());
    } catch (Exception | LinkageError failure) {
      throw refusal(failure);
    }
  }

  private static IllegalStateException refusal(Throwable cause) {
    if (cause instanceof IllegalArgumentException) {
      return new IllegalStateException("Tacit: " + cause.getMessage());
    }
    Throwable root = cause;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return new IllegalStateException(
        "Tacit cannot start on this JVM (" + Runtime.version() + "): " + root, cause);
  }
}
