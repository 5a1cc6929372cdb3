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
      MethodHandles.Lookup caller, String name, MethodType type, String descriptor)
      throws ReflectiveOperationException {
    Linker linker = Installation.linker();
    Class<?> owner = caller.lookupClass();
    try {
      return new ConstantCallSite(linker.entry(owner, name, descriptor).asType(type));
    } catch (Exception | LinkageError failure) {
      return Relinking.after(
          failure, type, () -> linker.entry(owner, name, descriptor).asType(type));
    }
  }

  /** Runs an {@code @Atomic} method whose class file is too old for {@code invokedynamic}. */
  public static @Nullable Object enter(
      Class<?> owner, String name, String descriptor, @Nullable Object[] arguments)
      throws Throwable {
    return Installation.linker().entry(owner, name, descriptor).invokeWithArguments(arguments);
  }

  public static CallSite site(MethodHandles.Lookup caller, String name, MethodType type, int site)
      throws Throwable {
    Linker linker = Installation.linker();
    Class<?> generated = caller.lookupClass();
    try {
      return linker.link(generated, site, type);
    } catch (Exception | LinkageError failure) {
      return Relinking.after(
          failure, type, () -> linker.link(generated, site, type).dynamicInvoker());
    }
  }
}
