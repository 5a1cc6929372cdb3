package org.tacitstm.internal.link;

import java.util.HashMap;
import java.util.Map;
import org.tacitstm.internal.transaction.StackRoom;

/**
 * What {@code ClassLoader} calls as it defines a class. If the JVM cannot call a transformer, or
 * the transformer throws, it defines the class as it is, with nothing atomic. These calls make the
 * definition fail instead, in a way that the JVM does not remember.
 */
public final class Definitions {
  /** By class name. */
  private static final ThreadLocal<Map<String, Error>> FAILURES = new ThreadLocal<>();

  private static volatile boolean haveFailed;

  private Definitions() {}

  /** Precedes the transformers, when a loader defines the class itself. */
  public static void starting() {
    StackRoom.requireLittle();
  }

  /** Follows the transformers however the class is defined, and precedes any use of it. */
  public static void completing(Class<?> type) {
    StackRoom.requireLittle();
    Map<String, Error> failures = haveFailed ? FAILURES.get() : null;
    Error failure = failures == null ? null : failures.remove(type.getName());
    if (failure != null) {
      throw failure;
    }
  }

  /** Makes the definition that this thread has begun end with an error. */
  public static void fail(String className, Error failure) {
    Map<String, Error> failures = FAILURES.get();
    if (failures == null) {
      failures = new HashMap<>();
      FAILURES.set(failures);
    }
    haveFailed = true;
    failures.put(className, failure);
  }
}
