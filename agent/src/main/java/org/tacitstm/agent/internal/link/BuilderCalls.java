package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.policy.Values;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.barrier.Builders;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Calls on a {@code StringBuilder} or a {@code StringBuffer}. One that the current scope created
 * runs the JDK's own methods, with their intrinsics, unless an argument is shared and mutable.
 */
final class BuilderCalls {
  static {
    JdkInternals.initialize(Builders.class); // At its first call the stack may have no room.
  }

  private BuilderCalls() {}

  static MethodHandle asWrittenIfLocal(MethodInfo method, Caller caller) throws Throwable {
    MethodType type = method.type();
    MethodHandle direct = Calls.direct(method, caller);
    MethodHandle twin = Handles.lazy(direct.type(), () -> Calls.tracked(method, caller));
    MethodHandle call = direct;
    if (type.returnType() == void.class) {
      MethodHandle adopt = MethodHandles.dropReturn(own("adoptArray"));
      call =
          MethodHandles.foldArguments(
              MethodHandles.permuteArguments(adopt, direct.type(), 0, Handles.attemptIndex(direct)),
              direct);
    } else if (Appendable.class.isAssignableFrom(type.returnType())) {
      call = Handles.after(direct, own("adoptArray"));
    }
    for (int i = 0; i < type.parameterCount(); i++) {
      if (!Values.isAlwaysValue(type.parameterType(i))) {
        call =
            MethodHandles.guardWithTest(
                Handles.testing(i + 1, ValueCalls.IS_SAFE, call), call, twin);
      }
    }
    return MethodHandles.guardWithTest(Handles.testing(0, own("looksLocal"), call), call, twin);
  }

  /** Tells whether a call is as safe as a twin's on values from an inconsistent view. */
  static boolean onlyAppends(MethodInfo method, Treatment treatment) {
    return treatment == Treatment.BUILDER && method.name().equals("append");
  }

  private static MethodHandle own(String name) {
    return Lookups.named(Builders.class, name);
  }
}
