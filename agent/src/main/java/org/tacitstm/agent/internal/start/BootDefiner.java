package org.tacitstm.agent.internal.start;

import java.lang.reflect.Method;
import java.security.ProtectionDomain;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Defines classes in one loader. {@link BootRuntime} loads it apart, and gives it access. */
public final class BootDefiner implements BiFunction<String, byte[], Class<?>> {
  private final Object unsafe;
  private final Method defineClass;
  private final @Nullable ClassLoader loader;
  private final @Nullable ProtectionDomain domain;

  public BootDefiner(@Nullable ClassLoader loader, @Nullable ProtectionDomain domain)
      throws ReflectiveOperationException {
    this.loader = loader;
    this.domain = domain;
    Class<?> type = Class.forName("jdk.internal.misc.Unsafe");
    unsafe = type.getMethod("getUnsafe").invoke(null);
    defineClass =
        type.getMethod(
            "defineClass",
            String.class,
            byte[].class,
            int.class,
            int.class,
            ClassLoader.class,
            ProtectionDomain.class);
  }

  @Override
  public Class<?> apply(String name, byte[] bytes) {
    try {
      return (Class<?>) defineClass.invoke(unsafe, name, bytes, 0, bytes.length, loader, domain);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot define " + name, e);
    }
  }
}
