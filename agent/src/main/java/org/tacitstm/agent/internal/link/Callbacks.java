package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.FileVisitor;
import java.util.Collection;
import java.util.concurrent.BlockingQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transactions;

/**
 * Leads the functions that an effect calls, as in a concurrent map's {@code computeIfAbsent}, back
 * into the transaction, so that their own writes are tracked although the effect's are not. So it
 * does with the collection that a queue is drained into.
 */
final class Callbacks {
  private static final MethodHandle WRAP = Lookups.named(Callbacks.class, "wrap");

  private Callbacks() {}

  /** For any effect. Listeners and tasks are left alone, since their identity may matter. */
  static MethodHandle trackingFunctions(MethodHandle direct, MethodInfo method, Caller caller) {
    boolean fillsCollection = method.name().equals("drainTo");
    return wrapping(
        direct,
        method,
        caller,
        type ->
            type.getName().startsWith("java.util.function.")
                || (fillsCollection && type == Collection.class));
  }

  static MethodHandle tracking(MethodHandle direct, MethodInfo method, Caller caller) {
    return wrapping(direct, method, caller, Callbacks::isCallback);
  }

  private static MethodHandle wrapping(
      MethodHandle direct, MethodInfo method, Caller caller, Predicate<Class<?>> isWrapped) {
    MethodType type = method.type();
    MethodHandle wrap =
        WRAP.bindTo(caller.flavor() == Flavor.KEEPING ? Flavor.KEEPING : Flavor.LOGGED);
    MethodHandle wrapping = direct;
    for (int i = 0; i < type.parameterCount(); i++) {
      Class<?> parameter = type.parameterType(i);
      if (isWrapped.test(parameter)) {
        int position = method.isStatic() ? i : i + 1;
        wrapping = MethodHandles.filterArguments(wrapping, position, wrap.bindTo(parameter));
      }
    }
    return wrapping;
  }

  private static boolean isCallback(Class<?> parameter) {
    return parameter == FileVisitor.class
        || parameter.isAnnotationPresent(FunctionalInterface.class);
  }

  @SuppressWarnings("unused") // Called through WRAP.
  private static @Nullable Object wrap(
      Flavor flavor, Class<?> functional, @Nullable Object function) {
    // A queue has to recognize itself, and what is drained into another queue stays in any case.
    if (function == null || function instanceof BlockingQueue) {
      return function;
    }
    InvocationHandler handler =
        (proxy, method, arguments) -> call(method, function, arguments, flavor);
    return Proxy.newProxyInstance(
        Callbacks.class.getClassLoader(), new Class<?>[] {functional}, handler);
  }

  private static @Nullable Object call(
      Method method, Object function, @Nullable Object @Nullable [] arguments, Flavor flavor)
      throws Throwable {
    Attempt attempt = Transactions.current().attempt();
    try {
      return attempt.transaction().isActive()
          ? Replacements.installed().invoke(method, function, arguments, flavor, attempt)
          : method.invoke(function, arguments);
    } catch (InvocationTargetException wrapper) {
      throw wrapper.getTargetException();
    }
  }
}
