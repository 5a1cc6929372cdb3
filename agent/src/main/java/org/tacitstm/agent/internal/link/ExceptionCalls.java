package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.transaction.Exceptions;

/** Adds to a call what it takes for exceptions to look as they do in plain code. */
final class ExceptionCalls {
  private ExceptionCalls() {}

  static MethodHandle around(MethodHandle target, MethodInfo method, Treatment treatment) {
    Class<?> owner = method.declaringClass();
    if (method.isConstructor() && Throwable.class.isAssignableFrom(owner)) {
      MethodHandle clean = Lookups.named(Exceptions.class, "constructed").bindTo(owner);
      return MethodHandles.foldArguments(
          MethodHandles.dropArgumentsToMatch(clean, 0, target.type().parameterList(), 0), target);
    }
    // A null receiver is the call instruction's failure, and any other null the model's.
    return treatment == Treatment.MODEL && !method.isStatic()
        ? MethodHandles.filterArguments(target, 0, Lookups.named(Checks.class, "nonNull"))
        : target;
  }

  /** For a method reference that is given its receiver, whose being null has no message. */
  static MethodHandle checkingReceiver(MethodHandle target) {
    return MethodHandles.filterArguments(
        target, 0, Lookups.named(ExceptionCalls.class, "receiver"));
  }

  @SuppressWarnings("unused") // Called through a handle.
  private static Object receiver(@Nullable Object receiver) {
    if (receiver == null) {
      throw new NullPointerException();
    }
    return receiver;
  }
}
