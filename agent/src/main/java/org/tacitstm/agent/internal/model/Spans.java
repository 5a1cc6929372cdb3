package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.link.Blocks;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Starts the span that OpenTelemetry's agent puts around a method. A lost attempt never reaches the
 * code that ends it, so its undo gives the thread back the tracing context that it had.
 */
final class Spans {
  static final String PACKAGES = "io.opentelemetry.javaagent.";

  private static final String CONTEXTS = PACKAGES + "shaded.io.opentelemetry.context.";

  private Spans() {}

  static MethodHandle start(MethodInfo method, Caller caller) throws Throwable {
    Class<?> context = ClassInfo.load(CONTEXTS + "Context", method.declaringClass());
    Class<?> scope = ClassInfo.load(CONTEXTS + "Scope", method.declaringClass());
    MethodHandles.Lookup lookup = MethodHandles.publicLookup();
    MethodHandle current = lookup.findStatic(context, "current", MethodType.methodType(context));
    MethodHandle restore = lookup.findVirtual(context, "makeCurrent", MethodType.methodType(scope));
    return Handles.before(
        Models.bound(Spans.class, "restoreOnUndo", current, restore), Calls.direct(method, caller));
  }

  static void restoreOnUndo(MethodHandle current, MethodHandle restore, Attempt attempt)
      throws Throwable {
    Object before = current.invoke();
    attempt
        .transaction()
        .onUndo(
            () -> {
              try {
                restore.invoke(before);
              } catch (Throwable failure) {
                throw Blocks.<RuntimeException>undeclared(failure);
              }
            });
  }
}
