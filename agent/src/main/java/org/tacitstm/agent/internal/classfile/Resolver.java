package org.tacitstm.agent.internal.classfile;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Finds the member that an instruction means, by sections 5.4.3 to 5.4.6 of the JVM's spec. */
public final class Resolver {
  private static final int NOT_VIRTUAL = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC;

  private Resolver() {}

  public static FieldInfo field(Class<?> named, String name, String descriptor) {
    FieldInfo field = findField(named, name, descriptor);
    if (field == null) {
      throw new NoSuchFieldError(named.getName() + "." + name);
    }
    return field;
  }

  public static MethodInfo method(Class<?> named, String name, String descriptor) {
    for (Class<?> type = named.isArray() ? Object.class : named;
        type != null;
        type = parent(type)) {
      MethodInfo method = ClassInfo.of(type).method(name, descriptor);
      // An interface has the public methods of Object, but not clone or finalize.
      if (method != null
          && (type == named || !named.isInterface() || method.is(Opcodes.ACC_PUBLIC))) {
        return method;
      }
    }
    List<MethodInfo> inherited = maximallySpecific(named, name, descriptor);
    for (MethodInfo method : inherited) {
      if (!method.is(Opcodes.ACC_ABSTRACT)) {
        return method;
      }
    }
    if (inherited.isEmpty()) {
      throw new NoSuchMethodError(named.getName() + "." + name + descriptor);
    }
    return inherited.get(0);
  }

  /** Returns the method that a virtual call of {@code resolved} runs on such a receiver. */
  public static MethodInfo select(Class<?> receiver, MethodInfo resolved) {
    if (!resolved.declaringClass().isAssignableFrom(receiver)) {
      throw new IncompatibleClassChangeError(
          receiver.getName() + " is not a " + resolved.declaringClass().getName());
    }
    MethodInfo selected = findOverride(receiver.isArray() ? Object.class : receiver, resolved);
    if (selected == null) {
      for (MethodInfo method :
          maximallySpecific(receiver, resolved.name(), resolved.descriptor())) {
        if (!method.is(Opcodes.ACC_ABSTRACT)) {
          if (selected != null) {
            throw new IncompatibleClassChangeError(
                "Conflicting default methods: " + selected + " " + method);
          }
          selected = method;
        }
      }
    }
    if (selected == null || selected.is(Opcodes.ACC_ABSTRACT)) {
      throw new AbstractMethodError(receiver.getName() + " does not implement " + resolved);
    }
    return selected;
  }

  /** Tells whether a call names a method whose descriptor is whatever the call says. */
  public static boolean isSignaturePolymorphic(Class<?> named, String name) {
    if (named != MethodHandle.class && named != VarHandle.class) {
      return false;
    }
    for (MethodInfo method : ClassInfo.of(named).methods()) {
      if (method.name().equals(name) && method.is(Opcodes.ACC_NATIVE)) {
        return true;
      }
    }
    return false;
  }

  /** Returns all interfaces of a type, direct or not. */
  public static Set<Class<?>> superinterfaces(Class<?> type) {
    Set<Class<?>> found = new LinkedHashSet<>();
    for (Class<?> current = type; current != null; current = current.getSuperclass()) {
      addSuperinterfaces(current, found);
    }
    return found;
  }

  private static void addSuperinterfaces(Class<?> type, Set<Class<?>> found) {
    for (Class<?> direct : type.getInterfaces()) {
      if (found.add(direct)) {
        addSuperinterfaces(direct, found);
      }
    }
  }

  private static @Nullable Class<?> parent(Class<?> type) {
    return type.isInterface() ? Object.class : type.getSuperclass();
  }

  private static @Nullable FieldInfo findField(Class<?> type, String name, String descriptor) {
    FieldInfo field = ClassInfo.of(type).field(name, descriptor);
    Class<?>[] interfaces = type.getInterfaces();
    for (int i = 0; field == null && i < interfaces.length; i++) {
      field = findField(interfaces[i], name, descriptor);
    }
    return field != null || type.getSuperclass() == null
        ? field
        : findField(type.getSuperclass(), name, descriptor);
  }

  private static @Nullable MethodInfo findOverride(Class<?> receiver, MethodInfo resolved) {
    for (Class<?> type = receiver; type != null; type = type.getSuperclass()) {
      MethodInfo method = ClassInfo.of(type).method(resolved.name(), resolved.descriptor());
      if (method != null && overrides(method, resolved)) {
        return method;
      }
    }
    return null;
  }

  private static boolean overrides(MethodInfo method, MethodInfo overridden) {
    if (method.is(NOT_VIRTUAL) || overridden.is(NOT_VIRTUAL)) {
      return false;
    }
    if (overridden.is(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
        || overridden.owner().sharesPackageWith(method.declaringClass())) {
      return true;
    }
    // A package-private method is overridden from elsewhere only through one in between.
    for (Class<?> between = method.declaringClass().getSuperclass();
        between != null && between != overridden.declaringClass();
        between = between.getSuperclass()) {
      MethodInfo middle = ClassInfo.of(between).method(method.name(), method.descriptor());
      if (middle != null && overrides(method, middle) && overrides(middle, overridden)) {
        return true;
      }
    }
    return false;
  }

  private static List<MethodInfo> maximallySpecific(Class<?> type, String name, String descriptor) {
    List<MethodInfo> declared = new ArrayList<>();
    for (Class<?> candidate : superinterfaces(type)) {
      MethodInfo method = ClassInfo.of(candidate).method(name, descriptor);
      if (method != null && !method.is(NOT_VIRTUAL)) {
        declared.add(method);
      }
    }
    List<MethodInfo> specific = new ArrayList<>(declared);
    for (MethodInfo method : declared) {
      for (MethodInfo other : declared) {
        if (other != method && method.declaringClass().isAssignableFrom(other.declaringClass())) {
          specific.remove(method);
        }
      }
    }
    return specific;
  }
}
