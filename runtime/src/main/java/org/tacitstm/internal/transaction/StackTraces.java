package org.tacitstm.internal.transaction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes a stack trace read as it would have without the agent. A twin's frame already has the
 * original's class, file and line, so what is left is to drop the frames that Tacit adds.
 */
public final class StackTraces {
  /** The name of a constructor's twin, which is a static method. */
  public static final String CONSTRUCTOR_TWIN = "new";

  /** The name of a twin that makes one field access for a twin embedded in its method. */
  public static final String FIELD_TWIN = "tacit$field";

  private static final String OWN_PACKAGES = "org.tacitstm.agent.internal.";

  private StackTraces() {}

  @SuppressWarnings("EmptyCatch") // The exception matters more than its looks.
  static Throwable cleaned(Throwable thrown) {
    try {
      clean(thrown, Collections.newSetFromMap(new IdentityHashMap<>()));
    } catch (RuntimeException | VirtualMachineError | LinkageError ignored) {
    }
    return thrown;
  }

  private static void clean(@Nullable Throwable thrown, Set<Throwable> seen) {
    if (thrown == null || !seen.add(thrown)) {
      return;
    }
    List<StackTraceElement> recorded = Arrays.asList(thrown.getStackTrace());
    List<StackTraceElement> frames = new ArrayList<>();
    for (StackTraceElement frame : recorded) {
      boolean added =
          frames.isEmpty()
              ? isPartOfCreating(thrown, frame)
              : isEntryOf(frames.get(frames.size() - 1), frame);
      if (!added
          && !frame.getClassName().startsWith(OWN_PACKAGES)
          && !frame.getMethodName().equals(FIELD_TWIN)) {
        frames.add(frame.getMethodName().equals(CONSTRUCTOR_TWIN) ? asConstructor(frame) : frame);
      }
    }
    if (!frames.equals(recorded)) {
      thrown.setStackTrace(frames.toArray(new StackTraceElement[0]));
    }
    clean(thrown.getCause(), seen);
    for (Throwable suppressed : thrown.getSuppressed()) {
      clean(suppressed, seen);
    }
  }

  private static StackTraceElement asConstructor(StackTraceElement twin) {
    return new StackTraceElement(
        null,
        twin.getModuleName(),
        null,
        twin.getClassName(),
        "<init>",
        twin.getFileName(),
        twin.getLineNumber());
  }

  // An entry is the same method over again, but with no line numbers.
  private static boolean isEntryOf(StackTraceElement twin, StackTraceElement frame) {
    return frame.getLineNumber() < 0
        && twin.getClassName().equals(frame.getClassName())
        && twin.getMethodName().equals(frame.getMethodName());
  }

  // The JVM leaves out an exception's own constructors, but does not know their twins.
  private static boolean isPartOfCreating(Throwable thrown, StackTraceElement frame) {
    if (!frame.getMethodName().equals(CONSTRUCTOR_TWIN)
        && !frame.getMethodName().equals("fillInStackTrace")) {
      return false;
    }
    for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().equals(frame.getClassName())) {
        return true;
      }
    }
    return false;
  }
}
