package org.tacitstm.agent.internal.diagnostics.races;

import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.library.UserFrames;
import org.tacitstm.internal.barrier.LibraryCall;

/**
 * Where a transaction makes an access.
 *
 * @param source the innermost line of the user's own code
 * @param host the class that has that line
 */
record Access(String source, Class<?> host) {
  /** The rest of the JDK shares data between threads by means of its own. */
  private static final Set<String> UNSYNCHRONIZED =
      Set.of("java.util", "java.util.stream", "java.text", "java.io", "java.nio");

  private static final String MODELS = "org.tacitstm.agent.internal.model.";
  private static final Set<String> PLAIN_MODELS =
      Set.of(MODELS + "Cells", MODELS + "Copies", MODELS + "ReflectiveAccess");

  /** Returns the access under way, or null if other threads may rightly write its location. */
  static @Nullable Access onThisStack() {
    return LibraryCall.innermost() != null
        ? null
        : UserFrames.WALKER.walk(frames -> find(frames.iterator()));
  }

  private static @Nullable Access find(Iterator<StackFrame> frames) {
    Access innermost = null;
    while (frames.hasNext()) {
      StackFrame frame = frames.next();
      if (UserFrames.isAdded(frame)) {
        String type = frame.getClassName();
        if (innermost == null && type.startsWith(MODELS) && !PLAIN_MODELS.contains(type)) {
          return null;
        }
        continue;
      }
      Class<?> type = UserFrames.original(frame.getDeclaringClass());
      if (innermost == null && !isUnsynchronized(type)) {
        return null;
      }
      if (UserFrames.isUsers(type)) {
        return new Access(UserFrames.describe(frame), type);
      }
      if (innermost == null) {
        innermost = new Access(UserFrames.describe(frame), type);
      }
    }
    return innermost;
  }

  private static boolean isUnsynchronized(Class<?> type) {
    return !ClassInfo.isJdk(type)
        || UNSYNCHRONIZED.contains(type.getPackageName())
        || type.getName().endsWith("StringBuilder");
  }
}
