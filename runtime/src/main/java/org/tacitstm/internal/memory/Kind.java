package org.tacitstm.internal.memory;

/**
 * The type of a location. These are ints rather than an enum so that the JIT folds a switch on a
 * constant kind, and so that logs can pack a kind beside an offset.
 */
public final class Kind {
  public static final int BOOLEAN = 0;
  public static final int BYTE = 1;
  public static final int CHAR = 2;
  public static final int SHORT = 3;
  public static final int INT = 4;
  public static final int FLOAT = 5;
  public static final int LONG = 6;
  public static final int DOUBLE = 7;
  public static final int REFERENCE = 8;

  private static final String PRIMITIVE_DESCRIPTORS = "ZBCSIFJD";

  private Kind() {}

  /** Returns the kind of a JVM field descriptor. */
  public static int ofDescriptor(String descriptor) {
    int primitive = PRIMITIVE_DESCRIPTORS.indexOf(descriptor.charAt(0));
    return primitive < 0 ? REFERENCE : primitive;
  }

  public static int of(Class<?> type) {
    return type.isPrimitive() ? ofDescriptor(type.descriptorString()) : REFERENCE;
  }
}
