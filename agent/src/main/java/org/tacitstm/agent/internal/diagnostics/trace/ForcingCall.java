package org.tacitstm.agent.internal.diagnostics.trace;

import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.internal.transaction.StackTraces;

/**
 * The call at which a transaction became irrevocable.
 *
 * @param source the innermost frame of the user's own code
 * @param stack the frames from the call out to the atomic method
 */
public record ForcingCall(String call, String source, List<String> stack) {
  static final String DECLARED = "@Atomic(irrevocable = true)";

  private static final int MOST_FRAMES = 128;
  private static final String OWN_PACKAGES = "org.tacitstm.agent.internal.";
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  /** Describes the call that the thread is about to make, within an atomic method. */
  static ForcingCall onThisStack(String reason, String method) {
    if (reason.equals(method)) {
      return new ForcingCall(DECLARED, method, List.of());
    }
    int caller = reason.indexOf(", called from ");
    String callee = caller < 0 ? reason : reason.substring(0, caller);
    // Every reason has a place or a call in parentheses, but for the name of a nested method.
    String call = reason.contains("(") || caller >= 0 ? callee : DECLARED + " on " + reason;
    return WALKER.walk(frames -> describe(call, method, frames.iterator()));
  }

  public String advice() {
    return Advice.about(this);
  }

  private static ForcingCall describe(String call, String method, Iterator<StackFrame> frames) {
    String usersPrefix = organization(method);
    List<String> stack = new ArrayList<>();
    String users = null;
    String outsideJdk = null;
    while (frames.hasNext() && stack.size() < MOST_FRAMES) {
      StackFrame frame = frames.next();
      String type = frame.getClassName();
      if (type.startsWith(OWN_PACKAGES) || type.equals("org.tacitstm.Stm")) {
        continue;
      }
      String name = type + "." + originalMethod(frame);
      String text = name + "(" + position(frame) + ")";
      stack.add(text);
      if (!ClassInfo.isJdk(frame.getDeclaringClass())) {
        outsideJdk = outsideJdk == null ? text : outsideJdk;
        users = users == null && organization(name).equals(usersPrefix) ? text : users;
        if (name.equals(method) || type.equals(method)) {
          break;
        }
      }
    }
    String source = users != null ? users : outsideJdk != null ? outsideJdk : method;
    return new ForcingCall(call, source, List.copyOf(stack));
  }

  /** Returns the first two parts of a method's package, by which a user's code is told apart. */
  private static String organization(String method) {
    int packageEnd = method.lastIndexOf('.', method.lastIndexOf('.') - 1);
    int secondDot = method.indexOf('.', method.indexOf('.') + 1);
    return packageEnd < 0 ? "" : method.substring(0, Math.min(packageEnd, secondDot));
  }

  private static String originalMethod(StackFrame frame) {
    String name = frame.getMethodName();
    return name.equals(StackTraces.CONSTRUCTOR_TWIN) ? "<init>" : name;
  }

  private static String position(StackFrame frame) {
    if (frame.getFileName() == null) {
      return "Unknown Source";
    }
    return frame.getFileName() + (frame.getLineNumber() > 0 ? ":" + frame.getLineNumber() : "");
  }
}
