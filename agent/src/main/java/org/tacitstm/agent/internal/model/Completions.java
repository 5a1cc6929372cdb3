package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Effects;
import org.tacitstm.agent.internal.link.HostingCalls;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * Completing a {@code CompletableFuture}. That is an ordinary effect if it only wakes threads, but
 * stages that it sets off are users' code running untracked, which calls for a warning.
 */
final class Completions {
  private static final Class<?> WAITING_THREAD = nested("Signaller");
  private static final long FIRST_DEPENDENT = Layout.fieldOffset(CompletableFuture.class, "stack");
  private static final long NEXT_DEPENDENT = Layout.fieldOffset(nested("Completion"), "next");

  private Completions() {}

  static boolean completes(MethodInfo method) {
    String name = method.name();
    return name.startsWith("complete") || name.startsWith("obtrude") || name.equals("cancel");
  }

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle direct = Calls.direct(method, caller);
    return MethodHandles.guardWithTest(
        Models.bound(Completions.class, "hasStages"),
        Effects.opaque(
            HostingCalls.keepingCollectionsWhole(direct),
            method.toString(),
            "it runs stages; use Stm.afterCommit",
            caller),
        Effects.effect(Treatment.KEEP, direct, method, caller));
  }

  static boolean hasStages(@Nullable Object future) {
    Object dependent = Memory.loadReference(Checks.nonNull(future), FIRST_DEPENDENT);
    while (dependent != null && WAITING_THREAD.isInstance(dependent)) {
      dependent = Memory.loadReference(dependent, NEXT_DEPENDENT);
    }
    return dependent != null;
  }

  private static Class<?> nested(String name) {
    return ClassInfo.load(CompletableFuture.class.getName() + "$" + name, CompletableFuture.class);
  }
}
