package org.tacitstm.agent.internal.policy;

import java.lang.reflect.Modifier;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;

/**
 * The JDK's small methods that may be given values from an inconsistent view. Whatever those are,
 * they finish at once, allocate little, call no user's code and leave no trace.
 */
public final class InertMethods {
  private static final Set<Class<?>> OWNERS =
      Set.of(
          Math.class,
          Object.class,
          Enum.class,
          String.class,
          Boolean.class,
          Byte.class,
          Character.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class);

  private static final Set<String> NAMES =
      Set.of(
          "getClass",
          "hashCode",
          "equals",
          "compare",
          "compareTo",
          "ordinal",
          "length",
          "isEmpty",
          "charAt",
          "booleanValue",
          "charValue",
          "intValue",
          "longValue",
          "doubleValue");

  private InertMethods() {}

  /** Returns the class with this internal name, if it is final and has such methods. */
  public static @Nullable Class<?> finalOwnerNamed(String internalName) {
    if (!internalName.startsWith("java/lang/")) {
      return null;
    }
    String name = internalName.replace('/', '.');
    for (Class<?> owner : OWNERS) {
      if (owner.getName().equals(name) && Modifier.isFinal(owner.getModifiers())) {
        return owner;
      }
    }
    return null;
  }

  public static boolean contain(MethodInfo method) {
    Class<?> owner = method.declaringClass();
    return owner == Math.class
        ? !method.name().equals("random")
        : OWNERS.contains(owner) && (NAMES.contains(method.name()) || boxes(method));
  }

  private static boolean boxes(MethodInfo method) {
    return method.name().equals("valueOf") && method.descriptor().charAt(2) == ')';
  }
}
