package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.Values;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Calls of methods that can reach mutable state only through their arguments. With immutable
 * arguments such a method runs as it is written, and with any other its twin runs.
 */
final class ValueCalls {
  static final MethodHandle IS_SAFE = Lookups.named(ValueCalls.class, "isSafe");
  private static final MethodHandle ADOPT = Lookups.named(ValueCalls.class, "adopt");
  private static final MethodHandle CALLS_BACK = Lookups.named(ValueCalls.class, "callsBack");

  /** Whether an exception has its own version of a method that the JDK's constructors call. */
  private static final ClassValue<Boolean> OVERRIDES_SET_UP =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          if (ClassInfo.isJdk(type)) {
            return false;
          }
          ClassInfo own = ClassInfo.of(type);
          return own.method("fillInStackTrace", "()Ljava/lang/Throwable;") != null
              || own.method("initCause", "(Ljava/lang/Throwable;)Ljava/lang/Throwable;") != null
              || get(type.getSuperclass());
        }
      };

  private ValueCalls() {}

  static MethodHandle guarded(MethodInfo method, Caller caller) throws Throwable {
    MethodType type = method.type();
    Class<?> result = type.returnType();
    if (!result.isArray() && !Values.mayBeValue(result)) {
      return Calls.tracked(method, caller); // So that the result is known to be new.
    }
    MethodHandle direct = Calls.direct(method, caller);
    MethodHandle guarded = result.isArray() ? Handles.after(direct, ADOPT) : direct;
    if (!method.isStatic()) {
      type = type.insertParameterTypes(0, method.declaringClass());
    }
    MethodHandle twin = null;
    for (int i = method.isConstructor() ? 1 : 0; i < type.parameterCount(); i++) {
      if (!Values.isAlwaysValue(type.parameterType(i))) {
        if (twin == null) {
          twin = Handles.lazy(direct.type(), () -> Calls.tracked(method, caller));
        }
        guarded = MethodHandles.guardWithTest(Handles.testing(i, IS_SAFE, direct), guarded, twin);
      }
    }
    if (method.isConstructor() && Throwable.class.isAssignableFrom(method.declaringClass())) {
      MethodHandle calledBack = Handles.lazy(direct.type(), () -> Calls.tracked(method, caller));
      return MethodHandles.guardWithTest(CALLS_BACK, calledBack, guarded);
    }
    return guarded;
  }

  @SuppressWarnings("unused") // Called through CALLS_BACK.
  private static boolean callsBack(Object exception) {
    return OVERRIDES_SET_UP.get(exception.getClass());
  }

  /** An array counts too if it is the scope's own, such as that of a call with variable arity. */
  @SuppressWarnings("unused") // Called through IS_SAFE.
  private static boolean isSafe(@Nullable Object argument, Attempt attempt) {
    if (argument == null || !argument.getClass().isArray()) {
      return Values.isValue(argument);
    }
    if (!attempt.isLocal(argument)) {
      return false;
    }
    if (argument instanceof Object[] elements) {
      for (Object element : elements) {
        if (!Values.isValue(element)) {
          return false;
        }
      }
    }
    return true;
  }

  @SuppressWarnings("unused") // Called through ADOPT.
  private static @Nullable Object adopt(@Nullable Object array, Attempt attempt) {
    if (array != null) {
      attempt.adopt(array);
    }
    return array;
  }
}
