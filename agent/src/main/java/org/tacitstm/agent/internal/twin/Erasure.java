package org.tacitstm.agent.internal.twin;

import java.lang.invoke.MethodType;
import org.objectweb.asm.Type;
import org.tacitstm.internal.transaction.Attempt;

/**
 * The signatures of generated code, in which every reference is an {@code Object}. Twins cast where
 * they use a value, so verifying or linking one loads no class and needs no right of access.
 */
public final class Erasure {
  static final String OBJECT = "Ljava/lang/Object;";
  static final String ATTEMPT = Type.getDescriptor(Attempt.class);

  private Erasure() {}

  public static boolean isReference(Type type) {
    return type.getSort() == Type.OBJECT || type.getSort() == Type.ARRAY;
  }

  /** Returns the erased descriptor, with the receiver as the first parameter. */
  public static String descriptor(String descriptor, boolean isStatic) {
    return erase(descriptor, isStatic, "");
  }

  /** Like {@link #descriptor}, with the attempt as the last parameter. */
  static String twinDescriptor(String descriptor, boolean isStatic) {
    return erase(descriptor, isStatic, ATTEMPT);
  }

  public static MethodType twinType(String descriptor, boolean isStatic) {
    return MethodType.fromMethodDescriptorString(descriptor(descriptor, isStatic), null)
        .appendParameterTypes(Attempt.class);
  }

  public static int argumentSlots(String descriptor, boolean isStatic) {
    return (Type.getArgumentsAndReturnSizes(descriptor) >> 2) - (isStatic ? 1 : 0);
  }

  static String of(Type type) {
    return isReference(type) ? OBJECT : type.getDescriptor();
  }

  private static String erase(String descriptor, boolean isStatic, String lastParameter) {
    StringBuilder erased = new StringBuilder(isStatic ? "(" : "(" + OBJECT);
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      erased.append(of(parameter));
    }
    return erased
        .append(lastParameter)
        .append(')')
        .append(of(Type.getReturnType(descriptor)))
        .toString();
  }
}
