package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.InitializationGuard;
import org.tacitstm.agent.internal.link.Linking;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Exceptions;

/** {@code Method.invoke}, {@code Constructor.newInstance} and {@code Class.forName}. */
public final class ReflectiveCalls {
  private static final MethodHandle CHECK_ACCESS = findCheckAccess();

  /** By the declaring class, so that nothing here keeps a class from being unloaded. */
  private static final ClassValue<Map<Target, MethodHandle>> TARGETS =
      new ClassValue<>() {
        @Override
        protected Map<Target, MethodHandle> computeValue(Class<?> owner) {
          return new ConcurrentHashMap<>();
        }
      };

  private record Target(Executable executable, Flavor flavor) {}

  private ReflectiveCalls() {}

  static @Nullable Object invoke(
      Caller caller,
      Method method,
      @Nullable Object receiver,
      @Nullable Object @Nullable [] arguments,
      Attempt attempt)
      throws Throwable {
    checkAccess(caller.host(), method, receiver);
    if (Modifier.isStatic(method.getModifiers())) {
      InitializationGuard.ensure(method.getDeclaringClass(), attempt);
    } else if (!method.getDeclaringClass().isInstance(Checks.nonNull(receiver))) {
      throw new IllegalArgumentException("object is not an instance of declaring class");
    }
    return call(method, receiver, snapshot(arguments, attempt), caller, attempt);
  }

  /** Calls a public instance method with arguments that the transaction does not share. */
  public static @Nullable Object invokeUnchecked(
      Method method,
      Object receiver,
      @Nullable Object @Nullable [] arguments,
      Flavor flavor,
      Attempt attempt)
      throws InvocationTargetException {
    Caller caller = reflection(method, flavor);
    return call(method, receiver, arguments == null ? new Object[0] : arguments, caller, attempt);
  }

  /** Stands for Mockito's way around access checks, by which a spy calls the real method. */
  static @Nullable Object invokeForAccessor(
      Flavor flavor,
      Object accessor,
      Method method,
      @Nullable Object receiver,
      @Nullable Object @Nullable [] arguments,
      Attempt attempt)
      throws InvocationTargetException {
    Caller caller = reflection(method, flavor);
    return call(method, receiver, snapshot(arguments, attempt), caller, attempt);
  }

  static @Nullable Object newInstance(
      Caller caller,
      Constructor<?> constructor,
      @Nullable Object @Nullable [] arguments,
      Attempt attempt)
      throws Throwable {
    Class<?> type = constructor.getDeclaringClass();
    checkAccess(caller.host(), constructor, null);
    if (Serialization.isForAnotherClass(constructor)) {
      return Serialization.instantiate(constructor, snapshot(arguments, attempt), caller, attempt);
    }
    if (Enum.class.isAssignableFrom(type)) {
      throw new IllegalArgumentException("Cannot reflectively create enum objects");
    }
    if (Modifier.isAbstract(type.getModifiers())) {
      throw new InstantiationException(type.getName());
    }
    InitializationGuard.ensure(type, attempt);
    return call(constructor, null, snapshot(arguments, attempt), caller, attempt);
  }

  /** Stands for {@code Class.newInstance}, which lets the constructor's exceptions through. */
  static @Nullable Object newInstanceOf(Caller caller, Class<?> type, Attempt attempt)
      throws Throwable {
    Constructor<?> constructor;
    try {
      constructor = type.getDeclaredConstructor();
    } catch (NoSuchMethodException absent) {
      throw new InstantiationException(type.getName()).initCause(absent);
    }
    try {
      return newInstance(caller, constructor, null, attempt);
    } catch (InvocationTargetException wrapper) {
      throw wrapper.getTargetException();
    }
  }

  static Class<?> forName(Class<?> host, String name, Attempt attempt)
      throws ClassNotFoundException {
    return forNameIn(name, true, host.getClassLoader(), attempt);
  }

  static Class<?> forNameIn(
      String name, boolean initialize, @Nullable ClassLoader loader, Attempt attempt)
      throws ClassNotFoundException {
    Class<?> type = Class.forName(name, false, loader);
    if (initialize && !type.isArray()) {
      InitializationGuard.ensure(type, attempt);
    }
    return type;
  }

  /** Makes the check that reflection would make if {@code host} called it. */
  @SuppressWarnings("deprecation") // What matters is whether setAccessible was called.
  static <M extends AccessibleObject & Member> void checkAccess(
      Class<?> host, M member, @Nullable Object receiver) throws Throwable {
    if (member.isAccessible()) {
      return;
    }
    Class<?> owner = member.getDeclaringClass();
    Class<?> target = null;
    if (!Modifier.isStatic(member.getModifiers())) {
      target = member instanceof Constructor ? owner : Checks.nonNull(receiver).getClass();
    }
    CHECK_ACCESS.invokeExact((AccessibleObject) member, host, owner, target, member.getModifiers());
  }

  private static @Nullable Object call(
      Executable executable,
      @Nullable Object receiver,
      @Nullable Object[] arguments,
      Caller caller,
      Attempt attempt)
      throws InvocationTargetException {
    Class<?>[] parameters = executable.getParameterTypes();
    if (arguments.length != parameters.length) {
      throw new IllegalArgumentException(
          "wrong number of arguments: " + arguments.length + " expected: " + parameters.length);
    }
    int first =
        executable instanceof Method && !Modifier.isStatic(executable.getModifiers()) ? 1 : 0;
    @Nullable Object[] all = new Object[first + arguments.length + 1];
    all[0] = receiver;
    for (int i = 0; i < arguments.length; i++) {
      all[first + i] = converted(arguments[i], parameters[i]);
    }
    all[all.length - 1] = attempt;
    MethodHandle target = target(executable, caller);
    try {
      return (Object) target.invokeExact(all);
    } catch (Abort abort) {
      throw abort;
    } catch (Throwable thrown) {
      throw new InvocationTargetException((Throwable) Exceptions.caught(thrown, attempt));
    }
  }

  private static @Nullable Object converted(@Nullable Object argument, Class<?> parameter) {
    if (parameter.isPrimitive()
        ? argument == null
        : argument != null && !parameter.isInstance(argument)) {
      throw new IllegalArgumentException("argument type mismatch");
    }
    if (!parameter.isPrimitive()) {
      return argument;
    }
    Object cell = Array.newInstance(parameter, 1);
    Array.set(cell, 0, argument);
    return Array.get(cell, 0);
  }

  private static @Nullable Object[] snapshot(
      @Nullable Object @Nullable [] arguments, Attempt attempt) {
    if (arguments == null) {
      return new Object[0];
    }
    Object[] copy = new Object[arguments.length];
    Copies.snapshot(arguments, copy, attempt);
    return copy;
  }

  private static MethodHandle target(Executable executable, Caller caller) {
    Map<Target, MethodHandle> known = TARGETS.get(executable.getDeclaringClass());
    MethodHandle target = known.get(new Target(executable, caller.flavor()));
    return target != null
        ? target
        : Linking.outsideTransaction(() -> link(executable, caller, known));
  }

  private static MethodHandle link(
      Executable executable, Caller realCaller, Map<Target, MethodHandle> known) throws Throwable {
    Class<?> owner = executable.getDeclaringClass();
    MethodInfo method =
        executable instanceof Method plain
            ? Resolver.method(owner, plain.getName(), Type.getMethodDescriptor(plain))
            : Resolver.method(
                owner, "<init>", Type.getConstructorDescriptor((Constructor<?>) executable));
    boolean shareable = !method.isCallerSensitive();
    Caller caller = shareable ? reflection(executable, realCaller.flavor()) : realCaller;
    int opcode = method.isStatic() ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL;
    MethodHandle target =
        method.isConstructor()
            ? Calls.creating(method, caller)
            : Calls.instruction(opcode, owner, method.name(), method.descriptor(), caller);
    MethodHandle spread =
        target
            .asType(target.type().generic())
            .asSpreader(Object[].class, target.type().parameterCount());
    if (shareable) {
      known.put(new Target(executable, caller.flavor()), spread);
    }
    return spread;
  }

  private static Caller reflection(Executable executable, Flavor flavor) {
    return new Caller(executable.getDeclaringClass(), "reflection", flavor);
  }

  private static MethodHandle findCheckAccess() {
    try {
      return Lookups.TRUSTED.findVirtual(
          AccessibleObject.class,
          "checkAccess",
          MethodType.methodType(void.class, Class.class, Class.class, Class.class, int.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK checks reflective access in an unknown way", e);
    }
  }
}
