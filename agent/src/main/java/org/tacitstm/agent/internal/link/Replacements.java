package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.transaction.Attempt;

/** What linking needs from the models. They link calls themselves, so it cannot name them. */
public abstract class Replacements {
  private static volatile @Nullable Replacements installed;

  public static void install(Replacements replacements) {
    installed = replacements;
  }

  static Replacements installed() {
    return Objects.requireNonNull(installed, "the agent has not started");
  }

  /** Returns what stands for a method that the policy calls a model. */
  protected abstract MethodHandle replace(MethodInfo method, Caller caller) throws Throwable;

  /** Returns the current thread's value of a variable, and gives it none if it has none. */
  protected abstract @Nullable Object valueOf(ThreadLocal<?> local);

  /** Stands for {@link Method#invoke}, but checks no access. */
  protected abstract @Nullable Object invoke(
      Method method,
      Object receiver,
      @Nullable Object @Nullable [] arguments,
      Flavor flavor,
      Attempt attempt)
      throws InvocationTargetException;
}
