package org.tacitstm.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** The methods through which woven and generated code is linked. */
public final class Bootstraps {
  private Bootstraps() {}

  /** Links the one call that is left in the body of an {@code @Atomic} method. */
  public static CallSite entry(
      MethodHandles.Lookup caller, String name, MethodType type, String descriptor) {
    return new ConstantCallSite(
        Installation.linker().entry(caller.lookupClass(), name, descriptor).asType(type));
  }

  /** Runs an {@code @Atomic} method whose class file is too old for {@code invokedynamic}. */
  public static @Nullable Object enter(
      Class<?> owner, String name, String descriptor, @Nullable Object[] arguments)
      throws Throwable {
    return Installation.linker().entry(owner, name, descriptor).invokeWithArguments(arguments);
  }

  public static CallSite site(MethodHandles.Lookup caller, String name, MethodType type, int site)
      throws Throwable {
    return Installation.linker().link(caller.lookupClass(), site, type);
  }
}
