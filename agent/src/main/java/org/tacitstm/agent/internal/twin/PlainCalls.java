package org.tacitstm.agent.internal.twin;

import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.InertMethods;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.policy.Values;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Copies the calls of {@link InertMethods} that a site could only pass on, such as arithmetic and
 * boxing. They then need no linking, and give the JIT no handles to inline through.
 */
final class PlainCalls {
  private PlainCalls() {}

  /** Writes the call as it is, or returns false if it needs a site. */
  static boolean translate(MethodInsnNode call, TwinCode code) {
    MethodInfo method = calleeIfPlain(call);
    if (method == null) {
      return false;
    }
    MethodType type = method.type();
    if (!method.isStatic()) {
      type = type.insertParameterTypes(0, method.declaringClass());
    }
    int count = type.parameterCount();
    if (type.erase().parameterList().equals(type.parameterList())) {
      call.accept(code);
    } else if (count == 1) {
      cast(type.parameterType(0), code);
      call.accept(code);
    } else if (count == 2 && Erasure.argumentSlots(call.desc, method.isStatic()) == 2) {
      cast(type.parameterType(1), code);
      code.swap();
      cast(type.parameterType(0), code);
      code.swap();
      call.accept(code);
    } else {
      return false;
    }
    return true;
  }

  private static @Nullable MethodInfo calleeIfPlain(MethodInsnNode call) {
    Class<?> owner = InertMethods.finalOwnerNamed(call.owner);
    if (owner == null || !JdkInternals.isInitialized(owner)) {
      return null;
    }
    MethodInfo method = ClassInfo.of(owner).method(call.name, call.desc);
    return method != null
            && method.is(Opcodes.ACC_PUBLIC)
            && call.getOpcode()
                == (method.isStatic() ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL)
            && InertMethods.contain(method)
            && alwaysRunsAsWritten(method)
        ? method
        : null;
  }

  private static boolean alwaysRunsAsWritten(MethodInfo method) {
    Treatment treatment = Policy.of(method);
    if (treatment != Treatment.VALUE) {
      return treatment == Treatment.HARMLESS;
    }
    MethodType type = method.type();
    for (Class<?> parameter : type.parameterArray()) {
      if (!Values.isAlwaysValue(parameter)) {
        return false;
      }
    }
    return Values.isAlwaysValue(type.returnType());
  }

  private static void cast(Class<?> operand, TwinCode code) {
    if (!operand.isPrimitive() && operand != Object.class) {
      code.checkcast(Type.getType(operand));
    }
  }
}
