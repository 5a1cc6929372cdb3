package org.tacitstm.internal.transaction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Backtrace;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Makes a stack trace read as it would have without the agent. A twin's frame already has the
 * original's class, file and line, so what is left is to drop the frames that Tacit adds.
 */
public final class StackTraces {
  /** The name of a constructor's twin, which is a static method. */
  public static final String CONSTRUCTOR_TWIN = "new";

  /** The name of a twin that makes one field access for a twin embedded in its method. */
  public static final String FIELD_TWIN = "tacit$field";

  /** Starts the names of the methods in a twin's class that do a step of its work out of line. */
  public static final String OUTLINED = "tacit$step";

  static final String OWN_PACKAGES = "org.tacitstm.agent.internal.";

  private static volatile boolean prepared;

  private StackTraces() {}

  /** Cleans an exception with its causes and those that it suppressed. */
  @SuppressWarnings("EmptyCatch") // The exception matters more than its looks.
  static Throwable cleaned(Throwable thrown) {
    try {
      cleanAll(thrown, Collections.newSetFromMap(new IdentityHashMap<>(4)));
    } catch (RuntimeException | VirtualMachineError | LinkageError ignored) {
    }
    return thrown;
  }

  @SuppressWarnings("EmptyCatch") // As above.
  static void cleanAlone(Throwable thrown) {
    try {
      clean(thrown);
    } catch (RuntimeException | VirtualMachineError | LinkageError ignored) {
    }
  }

  static boolean isAdded(StackTraceElement frame) {
    return frame.getClassName().startsWith(OWN_PACKAGES)
        || frame.getMethodName().equals(FIELD_TWIN)
        || frame.getMethodName().startsWith(OUTLINED);
  }

  private static void cleanAll(@Nullable Throwable thrown, Set<Throwable> seen) {
    if (thrown != null && seen.add(thrown)) {
      clean(thrown);
      cleanAll(thrown.getCause(), seen);
      for (Throwable suppressed : thrown.getSuppressed()) {
        cleanAll(suppressed, seen);
      }
    }
  }

  /** Ends by discarding the JVM's record, which marks the exception as clean. */
  private static void clean(Throwable thrown) {
    if (!Backtrace.isKeptBy(thrown)) {
      return;
    }
    if (!prepared) {
      prepare();
    }
    StackTraceElement[] recorded = thrown.getStackTrace();
    int first =
        thrown instanceof NullPointerException npe ? NullPointers.explain(npe, recorded) : 0;
    List<StackTraceElement> frames = new ArrayList<>(recorded.length);
    for (int i = first; i < recorded.length; i++) {
      StackTraceElement frame = recorded[i];
      boolean repeats =
          frames.isEmpty()
              ? isPartOfCreating(thrown, frame)
              : isEntryOf(frames.get(frames.size() - 1), frame);
      if (!repeats && !isAdded(frame)) {
        frames.add(frame.getMethodName().equals(CONSTRUCTOR_TWIN) ? asConstructor(frame) : frame);
      }
    }
    if (!frames.equals(Arrays.asList(recorded))) {
      thrown.setStackTrace(frames.toArray(new StackTraceElement[0]));
    }
    Backtrace.discard(thrown);
  }

  /** Initializes the classes that cleaning uses, since a handler may run on a nearly full stack. */
  private static void prepare() {
    StackRoom.require();
    JdkInternals.initialize(NullPointers.class);
    StackTraceElement[] unused = Thread.currentThread().getStackTrace();
    prepared = true;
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
