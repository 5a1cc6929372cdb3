package org.tacitstm.agent.internal.diagnostics.trace;

import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.tacitstm.agent.internal.library.UserFrames;

/**
 * The call at which a transaction became irrevocable.
 *
 * @param source the innermost frame of the user's own code
 * @param stack the frames from the call out to the atomic method
 */
public record ForcingCall(String call, String source, List<String> stack, Callee callee) {
  static final String DECLARED = "@Atomic(irrevocable = true)";

  private static final int MOST_FRAMES = 128;

  /** Describes the call that the thread is about to make, within an atomic method. */
  static ForcingCall onThisStack(String reason, String method) {
    if (reason.equals(method)) {
      return new ForcingCall(DECLARED, method, List.of(), Callee.OTHER);
    }
    int caller = reason.indexOf(", called from ");
    String callee = caller < 0 ? reason : reason.substring(0, caller);
    // Every reason has parentheses or several words, but for the name of a nested method.
    String call =
        reason.contains("(") || reason.contains(" ") ? callee : DECLARED + " on " + reason;
    return UserFrames.WALKER.walk(frames -> describe(call, method, frames.iterator()));
  }

  public String advice() {
    return Advice.about(this);
  }

  private static ForcingCall describe(String call, String method, Iterator<StackFrame> frames) {
    List<String> stack = new ArrayList<>();
    String source = null;
    Callee callee = Callee.OTHER;
    boolean isPastMethod = false;
    // A transaction that a proxy or a library began has the user's line further out.
    while (frames.hasNext() && (source == null || !isPastMethod)) {
      StackFrame frame = frames.next();
      if (UserFrames.isAdded(frame)) {
        continue;
      }
      if (stack.isEmpty()) {
        callee = Callee.of(call, frame.getDeclaringClass());
      }
      boolean isSource = source == null && UserFrames.isUsers(frame);
      if (isSource) {
        source = UserFrames.describe(frame);
      }
      if (isSource || stack.size() < MOST_FRAMES) {
        stack.add(UserFrames.describe(frame));
      }
      isPastMethod |=
          UserFrames.method(frame).equals(method) || frame.getClassName().equals(method);
    }
    return new ForcingCall(call, source != null ? source : method, List.copyOf(stack), callee);
  }
}
