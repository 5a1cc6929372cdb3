package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.Buffer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.library.Signs;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Guesses whether a native method from outside the JDK changes memory, of which a rollback has to
 * warn. Any may fill an array or a buffer. A library's may also change what lies behind its
 * receiver, or behind an address that it is given as a {@code long}.
 */
final class NativeCalls {
  private NativeCalls() {}

  static boolean isUnknown(MethodInfo method) {
    return method.is(Opcodes.ACC_NATIVE) && !ClassInfo.isJdk(method.declaringClass());
  }

  static MethodHandle choosing(MethodHandle kept, MethodHandle quiet, MethodInfo method) {
    if (Policy.hasRowFor(method)) {
      return quiet;
    }
    MethodType type = method.type();
    boolean hasState =
        LibraryCalls.isLibrary(method.declaringClass()) && !Signs.onlyReads(method.name());
    if (hasState && (!method.isStatic() || type.parameterList().contains(long.class))) {
      return kept;
    }
    MethodHandle isFillable = Lookups.named(NativeCalls.class, "isFillable");
    MethodHandle call = quiet;
    for (int i = 0; i < type.parameterCount(); i++) {
      if (!type.parameterType(i).isPrimitive()) {
        MethodHandle test = Handles.testing(method.isStatic() ? i : i + 1, isFillable, kept);
        call = MethodHandles.guardWithTest(test, kept, call);
      }
    }
    return call;
  }

  @SuppressWarnings("unused") // Called through a handle.
  private static boolean isFillable(@Nullable Object argument, Attempt attempt) {
    return argument != null
        && (argument.getClass().isArray() || argument instanceof Buffer)
        && !attempt.isLocal(argument);
  }
}
