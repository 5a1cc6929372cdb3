package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.link.InitializationGuard;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.barrier.Guards;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.transaction.Attempt;

/**
 * The getters and setters of {@code Field} and {@code Array}. Each applies the method of {@code
 * Array} that has the same name to a {@linkplain Cells cell}.
 */
final class ReflectiveAccess {
  private ReflectiveAccess() {}

  static MethodHandle array(MethodInfo method, Caller caller) throws Throwable {
    if (method.name().equals("newInstance")) {
      boolean multi = method.type().parameterType(1).isArray();
      return Lookups.named(ReflectiveAccess.class, multi ? "newArrays" : "newArray");
    }
    MethodHandle onCell = Lookups.exact(method, caller.host());
    return Models.bound(
        ReflectiveAccess.class, isGetter(method) ? "getElement" : "setElement", generic(onCell));
  }

  static MethodHandle field(MethodInfo method, Caller caller) throws ReflectiveOperationException {
    MethodType type = method.type().insertParameterTypes(1, int.class);
    MethodHandle onCell = Lookups.TRUSTED.findStatic(Array.class, method.name(), type);
    return Models.bound(
        ReflectiveAccess.class,
        isGetter(method) ? "getField" : "setField",
        generic(onCell),
        caller.host());
  }

  static Object newArray(Class<?> component, int length, Attempt attempt) {
    return Guards.adopt(Array.newInstance(component, length), attempt);
  }

  static Object newArrays(Class<?> component, int[] dimensions, Attempt attempt) {
    int[] lengths = new int[dimensions.length];
    Copies.snapshot(dimensions, lengths, attempt);
    return Guards.adoptWithRows(Array.newInstance(component, lengths), attempt);
  }

  static @Nullable Object getElement(MethodHandle onCell, Object array, int index, Attempt attempt)
      throws Throwable {
    Object cell = cellFor(array, index);
    int kind = Copies.kindOf(array);
    Cells.read(array, Layout.elementOffset(kind, index), cell, Cells.offsetIn(kind), kind, attempt);
    return (Object) onCell.invokeExact(cell, 0);
  }

  static void setElement(
      MethodHandle onCell, Object array, int index, @Nullable Object value, Attempt attempt)
      throws Throwable {
    Object cell = cellFor(array, index);
    onCell.invokeExact(cell, 0, value);
    int kind = Copies.kindOf(array);
    Cells.write(cell, array, Layout.elementOffset(kind, index), kind, attempt);
  }

  static @Nullable Object getField(
      MethodHandle onCell, Class<?> host, Field field, @Nullable Object receiver, Attempt attempt)
      throws Throwable {
    Object base = base(host, field, receiver, attempt);
    FieldInfo info = info(field);
    Object cell = Array.newInstance(field.getType(), 1);
    Cells.readField(info, base, cell, Cells.offsetIn(info.kind()), attempt);
    return (Object) onCell.invokeExact(cell, 0);
  }

  static void setField(
      MethodHandle onCell,
      Class<?> host,
      Field field,
      @Nullable Object receiver,
      @Nullable Object value,
      Attempt attempt)
      throws Throwable {
    Object base = base(host, field, receiver, attempt);
    if (Modifier.isFinal(field.getModifiers())) {
      // The JDK's own check, which since JDK 26 also obeys --illegal-final-field-mutation.
      MethodHandle unused = Lookups.in(host).unreflectSetter(field);
    }
    Object cell = Array.newInstance(field.getType(), 1);
    try {
      onCell.invokeExact(cell, 0, value);
    } catch (IllegalArgumentException | NullPointerException mismatch) {
      String given = value == null ? "null" : value.getClass().getName();
      throw new IllegalArgumentException("Can not set field " + field + " to " + given, mismatch);
    }
    Cells.writeField(cell, info(field), base, attempt);
  }

  private static Object base(Class<?> host, Field field, @Nullable Object receiver, Attempt attempt)
      throws Throwable {
    ReflectiveCalls.checkAccess(host, field, receiver);
    Class<?> owner = field.getDeclaringClass();
    if (Modifier.isStatic(field.getModifiers())) {
      InitializationGuard.ensure(owner, attempt);
      return owner;
    }
    Object base = Checks.nonNull(receiver);
    if (!owner.isInstance(base)) {
      throw new IllegalArgumentException(base.getClass().getName() + " has no field " + field);
    }
    return base;
  }

  private static FieldInfo info(Field field) {
    return Resolver.field(
        field.getDeclaringClass(), field.getName(), Type.getDescriptor(field.getType()));
  }

  private static Object cellFor(Object array, int index) {
    Layout.checkIndex(index, Array.getLength(array));
    return Array.newInstance(array.getClass().getComponentType(), 1);
  }

  private static boolean isGetter(MethodInfo method) {
    return method.name().startsWith("get");
  }

  /** Boxes the value that a typed getter returns or a typed setter takes. */
  private static MethodHandle generic(MethodHandle onCell) {
    MethodType type = onCell.type();
    return onCell.asType(
        type.returnType() == void.class
            ? type.changeParameterType(2, Object.class)
            : type.changeReturnType(Object.class));
  }
}
