package org.tacitstm.agent.internal.policy;

import java.util.Set;
import org.tacitstm.agent.internal.classfile.MethodInfo;

/**
 * The JDK's small methods that may be given values from an inconsistent view. Whatever those are,
 * they finish at once, allocate little, call no user's code and leave no trace.
 */
public final class InertMethods {
  private static final Set<Class<?>> OWNERS =
      Set.of(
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
