package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Calls that the JIT does not inline through. C2 keeps to its usual limits only between ordinary
 * methods: through handles it can inline for seconds, while every other method waits for it.
 *
 * <p>An exact invoker would give each busy target a class of its own, into which the JIT would
 * compile the twin a second time. Here only a target that adapts its twin gets one.
 */
final class OutOfLine {
  private static final MethodHandle FIRST = Lookups.named(OutOfLine.class, "first");
  private static final MethodHandle CUSTOMIZE;

  /** The class of a handle that only names a static method, as a twin's does. */
  private static final Class<?> DIRECT = FIRST.getClass();

  static {
    try {
      CUSTOMIZE =
          Lookups.TRUSTED.findVirtual(
              MethodHandle.class, "maybeCustomize", MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK calls method handles in an unknown way", e);
    }
  }

  private OutOfLine() {}

  static MethodHandle to(MethodHandle target) {
    // The JIT does not take an array's element for a constant.
    return through(target.type(), FIRST.bindTo(new MethodHandle[] {target}));
  }

  /**
   * Returns a handle that calls what a selector makes of its leading arguments. The selector must
   * return {@link #counted} handles of exactly this type, which nothing checks.
   */
  static MethodHandle through(MethodType type, MethodHandle selector) {
    return MethodHandles.foldArguments(uncheckedInvoker(type), selector);
  }

  /** Precedes each call of a target. */
  static MethodHandle counted(MethodHandle target) throws Throwable {
    if (target.getClass() != DIRECT) {
      CUSTOMIZE.invokeExact(target);
    }
    return target;
  }

  private static MethodHandle uncheckedInvoker(MethodType type) {
    MethodType basic = type.erase();
    for (int i = 0; i < basic.parameterCount(); i++) {
      basic = basic.changeParameterType(i, widened(basic.parameterType(i)));
    }
    try {
      MethodHandle invoker =
          Lookups.TRUSTED.findVirtual(
              MethodHandle.class,
              "invokeBasic",
              basic.changeReturnType(widened(basic.returnType())));
      return MethodHandles.explicitCastArguments(
          invoker, type.insertParameterTypes(0, MethodHandle.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK calls method handles in an unknown way", e);
    }
  }

  private static Class<?> widened(Class<?> type) {
    return type == boolean.class || type == byte.class || type == char.class || type == short.class
        ? int.class
        : type;
  }

  @SuppressWarnings("unused") // Called through FIRST.
  private static MethodHandle first(MethodHandle[] handles) throws Throwable {
    return counted(handles[0]);
  }
}
