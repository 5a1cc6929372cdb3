package org.tacitstm.agent.internal.model;

import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.kept.KeepingSite;
import org.tacitstm.agent.internal.kept.Remedy;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.link.InitializationGuard;
import org.tacitstm.agent.internal.link.Linking;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.barrier.Guards;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Exceptions;

/** The steps of serialization that run the user's constructors and class initializers. */
final class Serialization {
  private static final long TYPE = Layout.fieldOffset(ObjectStreamClass.class, "cl");
  private static final long ROOT = Layout.fieldOffset(Constructor.class, "root");
  private static final long CONSTRUCTOR = Layout.fieldOffset(ObjectStreamClass.class, "cons");

  /** For each class, its constructor without parameters, as each flavor of twin calls it. */
  private static final ClassValue<Map<Flavor, MethodHandle>> SET_UPS =
      new ClassValue<>() {
        @Override
        protected Map<Flavor, MethodHandle> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private Serialization() {}

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    return method.name().equals("newInstance")
        ? Models.bound(Serialization.class, "newInstance", caller.confirmed())
        : Handles.filtering(
            0, Models.bound(Serialization.class, "initialized"), Calls.direct(method, caller));
  }

  /** Describing a serializable class initializes it, with its superclasses. */
  static @Nullable Object initialized(@Nullable Object type, Attempt attempt) {
    if (type instanceof Class<?> known
        && !known.isArray()
        && Serializable.class.isAssignableFrom(known)) {
      InitializationGuard.ensure(known, attempt);
    }
    return type;
  }

  /** The constructor that serialization runs may be that of a superclass. */
  static Object newInstance(Caller caller, Object descriptor, Attempt attempt) throws Throwable {
    if (!(Memory.loadReference(descriptor, CONSTRUCTOR) instanceof Constructor<?> constructor
        && Memory.loadReference(descriptor, TYPE) instanceof Class<?> type)) {
      throw new UnsupportedOperationException();
    }
    InitializationGuard.ensure(type, attempt);
    MethodHandle setUp = setUp(constructor.getDeclaringClass(), caller);
    Object made = Guards.allocate(type, attempt);
    try {
      setUp.invokeExact(made, attempt);
      return made;
    } catch (Error error) {
      throw error;
    } catch (Throwable thrown) {
      throw new InvocationTargetException((Throwable) Exceptions.caught(thrown, attempt));
    }
  }

  /**
   * Tells whether a constructor was made to set up objects of a subclass, as libraries do to create
   * them without running their own. Any other that reflection hands out is a copy, and has a root.
   */
  static boolean isForAnotherClass(Constructor<?> constructor) {
    return Memory.loadReference(constructor, ROOT) == null;
  }

  /** Such a constructor does not say what it creates, so it has to run as it is. */
  static Object instantiate(
      Constructor<?> constructor, @Nullable Object[] arguments, Caller caller, Attempt attempt)
      throws ReflectiveOperationException {
    if (constructor.getDeclaringClass() != Object.class) {
      new KeepingSite(constructor.toString(), caller.host(), caller.location(), Remedy.JDK_OBJECT)
          .beforeChange(attempt);
    }
    return Guards.adopt(constructor.newInstance(arguments), attempt);
  }

  private static MethodHandle setUp(Class<?> owner, Caller caller) {
    Map<Flavor, MethodHandle> known = SET_UPS.get(owner);
    MethodHandle setUp = known.get(caller.flavor());
    if (setUp == null) {
      setUp =
          Linking.outsideTransaction(
              () -> Calls.exactly(Resolver.method(owner, "<init>", "()V"), caller));
      known.put(caller.flavor(), setUp);
    }
    return setUp;
  }
}
