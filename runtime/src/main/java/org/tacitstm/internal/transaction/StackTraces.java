package org.tacitstm.internal.transaction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes a stack trace read as it would have without the agent. */
public final class StackTraces {
  /** Parts the name of a twin's class from that of the original's. */
  public static final String TWIN_MARKER = "$$Tacit$";

  /** The name of a constructor's twin, which is a static method. */
  public static final String CONSTRUCTOR_TWIN = "new";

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
    List<StackTraceElement> frames = new ArrayList<>();
    boolean sawTwin = false;
    StackTraceElement twinAbove = null;
    for (StackTraceElement frame : thrown.getStackTrace()) {
      int marker = frame.getClassName().lastIndexOf(TWIN_MARKER);
      if (marker >= 0) {
        sawTwin = true;
        twinAbove = original(frame, marker);
        if (!frames.isEmpty() || !isPartOfCreating(thrown, twinAbove)) {
          frames.add(twinAbove);
        }
      } else if (!frame.getClassName().startsWith(OWN_PACKAGES)) {
        if (!isEntryOf(twinAbove, frame)) {
          frames.add(frame);
        }
        twinAbove = null;
      }
    }
    if (sawTwin) {
      thrown.setStackTrace(frames.toArray(new StackTraceElement[0]));
    }
    clean(thrown.getCause(), seen);
    for (Throwable suppressed : thrown.getSuppressed()) {
      clean(suppressed, seen);
    }
  }

  private static StackTraceElement original(StackTraceElement twin, int marker) {
    return new StackTraceElement(
        null,
        twin.getModuleName(),
        null,
        twin.getClassName().substring(0, marker),
        twin.getMethodName().equals(CONSTRUCTOR_TWIN) ? "<init>" : twin.getMethodName(),
        twin.getFileName(),
        twin.getLineNumber());
  }

  private static boolean isEntryOf(@Nullable StackTraceElement twin, StackTraceElement frame) {
    return twin != null
        && twin.getClassName().equals(frame.getClassName())
        && twin.getMethodName().equals(frame.getMethodName());
  }

  // The JVM leaves out an exception's own constructors, but does not know their twins.
  private static boolean isPartOfCreating(Throwable thrown, StackTraceElement frame) {
    if (!frame.getMethodName().equals("<init>")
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
