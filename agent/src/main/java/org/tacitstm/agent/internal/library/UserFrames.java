package org.tacitstm.agent.internal.library;

import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.stream.Stream;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.internal.transaction.StackTraces;

/** Finds the user's own code on a stack of twins, libraries and proxies. */
public final class UserFrames {
  public static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private static final String OWN_PACKAGES = "org.tacitstm.agent.internal.";

  private UserFrames() {}

  /** Notes the class that is calling {@code Stm.atomic}. The block itself may be a library's. */
  public static void noteCallerOfBlock() {
    boolean unused = WALKER.walk(UserFrames::noteFirstCaller);
  }

  private static boolean noteFirstCaller(Stream<StackFrame> frames) {
    for (Iterator<StackFrame> each = frames.iterator(); each.hasNext(); ) {
      StackFrame frame = each.next();
      if (!isAdded(frame) && !ClassInfo.isJdk(frame.getDeclaringClass())) {
        Provenance.noteApplication(frame.getClassName());
        return true;
      }
    }
    return false;
  }

  /** Tells whether the frame would not be there without the agent. */
  public static boolean isAdded(StackFrame frame) {
    return isTacits(frame.getClassName()) || frame.getMethodName().startsWith(StackTraces.OUTLINED);
  }

  public static boolean isTacits(String className) {
    return className.startsWith(OWN_PACKAGES) || className.equals("org.tacitstm.Stm");
  }

  public static boolean isUsers(StackFrame frame) {
    return !isAdded(frame) && isUsers(original(frame.getDeclaringClass()));
  }

  /** Proxies that a framework generates lie in the user's packages, but nobody wrote them. */
  public static boolean isUsers(Class<?> type) {
    String name = type.getName();
    return Provenance.of(type) == Provenance.APPLICATION
        && !name.contains("$$")
        && !name.contains("$HibernateProxy")
        && !name.contains("$MockitoMock")
        && !name.contains("$ByteBuddy")
        && !name.startsWith("org.tacitstm.jdbc.")
        && !name.startsWith("org.tacitstm.spring.");
  }

  /** Returns the frame's class and method. */
  public static String method(StackFrame frame) {
    String name = frame.getMethodName();
    return frame.getClassName()
        + "."
        + (name.equals(StackTraces.CONSTRUCTOR_TWIN) ? "<init>" : name);
  }

  /** Returns the frame as a stack trace would show it. */
  public static String describe(StackFrame frame) {
    String file = frame.getFileName() == null ? "Unknown Source" : frame.getFileName();
    String line = frame.getLineNumber() > 0 ? ":" + frame.getLineNumber() : "";
    return method(frame) + "(" + file + line + ")";
  }

  /** A twin's class bears the name of the original's. */
  public static Class<?> original(Class<?> type) {
    try {
      return type.isSynthetic()
          ? Class.forName(type.getName(), false, type.getClassLoader())
          : type;
    } catch (ClassNotFoundException notATwin) {
      return type;
    }
  }
}
