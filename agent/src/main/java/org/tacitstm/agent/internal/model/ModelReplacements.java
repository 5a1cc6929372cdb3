package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.link.Replacements;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.transaction.Attempt;

/** Offers the models to linking, and loads none of them until it is asked for one. */
public final class ModelReplacements extends Replacements {
  @Override
  protected MethodHandle replace(MethodInfo method, Caller caller) throws Throwable {
    return Models.of(method, caller);
  }

  @Override
  protected @Nullable Object valueOf(ThreadLocal<?> local) {
    return ThreadLocals.peek(local);
  }

  @Override
  protected @Nullable Object invoke(
      Method method,
      Object receiver,
      @Nullable Object @Nullable [] arguments,
      Flavor flavor,
      Attempt attempt)
      throws InvocationTargetException {
    return ReflectiveCalls.invokeUnchecked(method, receiver, arguments, flavor, attempt);
  }
}
