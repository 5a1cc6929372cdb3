package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/** Handles on methods as they are written. */
public final class Lookups {
  public static final MethodHandles.Lookup TRUSTED = JdkInternals.trustedLookup();

  private static final String INVOKE = "java.lang.invoke.";

  private Lookups() {}

  /** Fails now, rather than in a transaction, on a JDK that lacks what this class needs. */
  public static void checkJdk() {
    try {
      Class<?> handle = Class.forName(INVOKE + "DirectMethodHandle");
      Class<?> member = Class.forName(INVOKE + "MemberName");
      Class<?> form = Class.forName(INVOKE + "LambdaForm");
      handle.getDeclaredConstructor(MethodType.class, form, member, boolean.class);
      handle.getDeclaredMethod("preparedLambdaForm", member);
      Class.forName(handle.getName() + "$Constructor").getDeclaredField("initMethod");
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns a lookup with exactly the rights of a class's own code. */
  public static MethodHandles.Lookup in(Class<?> host) {
    return TRUSTED.in(host);
  }

  /** Returns the only method of that name that a class declares. */
  public static MethodHandle named(Class<?> owner, String name) {
    for (Method method : owner.getDeclaredMethods()) {
      if (method.getName().equals(name)) {
        try {
          return TRUSTED.unreflect(method);
        } catch (IllegalAccessException e) {
          throw new LinkageError(method.toString(), e);
        }
      }
    }
    throw new NoSuchMethodError(owner.getName() + "." + name);
  }

  /** Returns a handle that runs this very method, with no dispatch, taking its receiver first. */
  public static MethodHandle exact(MethodInfo method, Class<?> host) throws Throwable {
    Class<?> owner = method.declaringClass();
    MethodType type = method.type();
    MethodHandle handle;
    if (method.isConstructor()) {
      handle = initializer(owner, type);
    } else if (method.isCallerSensitive()) {
      handle =
          method.isStatic()
              ? in(host).findStatic(owner, method.name(), type)
              : in(host).findVirtual(owner, method.name(), type);
    } else if (method.isStatic()) {
      handle = TRUSTED.findStatic(owner, method.name(), type);
    } else if (method.is(Opcodes.ACC_FINAL) || (owner.getModifiers() & Opcodes.ACC_FINAL) != 0) {
      handle = TRUSTED.findVirtual(owner, method.name(), type);
    } else {
      handle = TRUSTED.findSpecial(owner, method.name(), type, owner);
    }
    return handle.asFixedArity();
  }

  /**
   * Returns a handle that runs a constructor on an object that exists, as {@code super(...)} needs.
   * The JDK offers none, but its handle for {@code new} is an allocation and then such a call.
   */
  private static MethodHandle initializer(Class<?> owner, MethodType type) throws Throwable {
    MethodHandle creator = TRUSTED.findConstructor(owner, type).asFixedArity();
    Class<?> handleClass = Class.forName(INVOKE + "DirectMethodHandle");
    Class<?> memberClass = Class.forName(INVOKE + "MemberName");
    Class<?> formClass = Class.forName(INVOKE + "LambdaForm");
    if (!handleClass.isInstance(creator)) {
      throw new LinkageError("unexpected handle for a constructor of " + owner.getName());
    }
    Object member =
        Memory.loadReference(creator, Layout.fieldOffset(creator.getClass(), "initMethod"));
    Object form =
        TRUSTED
            .findStatic(
                handleClass, "preparedLambdaForm", MethodType.methodType(formClass, memberClass))
            .invoke(member);
    MethodType parameters =
        MethodType.methodType(void.class, MethodType.class, formClass, memberClass, boolean.class);
    return (MethodHandle)
        TRUSTED
            .findConstructor(handleClass, parameters)
            .invoke(type.insertParameterTypes(0, owner), form, member, false);
  }
}
