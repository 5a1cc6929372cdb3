package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Objects;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * Handles that run a constructor on an object that exists, as {@code super(...)} needs. The JDK
 * offers none, but its handle for {@code new} is an allocation followed by such a call.
 */
final class ConstructorHandles {
  private static final Class<?> CREATOR;
  private static final long INIT_METHOD;
  private static final Method PREPARED_FORM;
  private static final Constructor<?> NEW_HANDLE;

  static {
    try {
      Class<?> handle = Class.forName("java.lang.invoke.DirectMethodHandle");
      Class<?> member = Class.forName("java.lang.invoke.MemberName");
      Class<?> form = Class.forName("java.lang.invoke.LambdaForm");
      CREATOR = Class.forName(handle.getName() + "$Constructor");
      INIT_METHOD = Layout.fieldOffset(CREATOR, "initMethod");
      PREPARED_FORM = handle.getDeclaredMethod("preparedLambdaForm", member);
      NEW_HANDLE = handle.getDeclaredConstructor(MethodType.class, form, member, boolean.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK makes method handles in an unknown way", e);
    }
  }

  private ConstructorHandles() {}

  static MethodHandle onExistingObject(Class<?> owner, MethodType type) throws Throwable {
    Object creator = CREATOR.cast(Lookups.TRUSTED.findConstructor(owner, type).asFixedArity());
    Object member = Objects.requireNonNull(Memory.loadReference(creator, INIT_METHOD));
    Object form = Lookups.TRUSTED.unreflect(PREPARED_FORM).invoke(member);
    return (MethodHandle)
        Lookups.TRUSTED
            .unreflectConstructor(NEW_HANDLE)
            .invoke(type.insertParameterTypes(0, owner), form, member, false);
  }
}
