package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.net.URL;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Calls that are harmless unless they would call the application back, as they do on its subclass
 * of {@code File} or on a URL with its handler. Then their twins run.
 */
final class Extensions {
  private static final long HANDLER = Layout.fieldOffset(URL.class, "handler");

  private Extensions() {}

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle call = Calls.direct(method, caller);
    MethodHandle twin = Handles.lazy(call.type(), () -> Calls.tracked(method, caller));
    MethodHandle test = Lookups.named(Extensions.class, "callsBack");
    for (int i = 0; i < Handles.attemptIndex(call); i++) {
      if (!call.type().parameterType(i).isPrimitive()) {
        call = MethodHandles.guardWithTest(Handles.testing(i, test, call), twin, call);
      }
    }
    return call;
  }

  static boolean callsBack(@Nullable Object argument, Attempt attempt) {
    Object called = argument instanceof URL ? Memory.loadReference(argument, HANDLER) : argument;
    return called != null && Provenance.of(called.getClass()) == Provenance.APPLICATION;
  }
}
