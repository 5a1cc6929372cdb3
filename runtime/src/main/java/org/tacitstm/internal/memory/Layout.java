package org.tacitstm.internal.memory;

import java.lang.reflect.Field;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;

/** Where the JVM keeps fields and array elements. Headers and reference widths vary with flags. */
public final class Layout {
  private static final Class<?>[] ARRAY_TYPES = {
    boolean[].class,
    byte[].class,
    char[].class,
    short[].class,
    int[].class,
    float[].class,
    long[].class,
    double[].class,
    Object[].class
  };

  @Stable private static final long[] BASES = new long[ARRAY_TYPES.length];
  @Stable private static final int[] SCALES = new int[ARRAY_TYPES.length];

  static {
    for (int kind = 0; kind < ARRAY_TYPES.length; kind++) {
      BASES[kind] = baseOffset(ARRAY_TYPES[kind]);
      SCALES[kind] = Memory.UNSAFE.arrayIndexScale(ARRAY_TYPES[kind]);
    }
  }

  private Layout() {}

  /** Returns the offset of an element. The caller has checked the index. */
  @ForceInline
  public static long elementOffset(int kind, int index) {
    return BASES[kind] + (long) index * SCALES[kind];
  }

  /** Returns the index of the element at an offset. */
  public static int elementIndex(int kind, long offset) {
    return (int) ((offset - BASES[kind]) >>> Integer.numberOfTrailingZeros(SCALES[kind]));
  }

  @ForceInline
  public static int elementBytes(int kind) {
    return SCALES[kind];
  }

  /** Returns the index, or throws what the JVM would. */
  @ForceInline
  public static int checkIndex(int index, int length) {
    if (index < 0 || index >= length) {
      throw outOfBounds(index, length);
    }
    return index;
  }

  /** Returns the offset of an instance field that {@code owner} declares. */
  public static long fieldOffset(Class<?> owner, String name) {
    return Memory.UNSAFE.objectFieldOffset(owner, name);
  }

  /** Returns the offset of a static field within its base, which is the class object. */
  public static long staticFieldOffset(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      if (Memory.UNSAFE.staticFieldBase(field) != owner) {
        throw new IllegalStateException("this JVM keeps static fields outside the class object");
      }
      return Memory.UNSAFE.staticFieldOffset(field);
    } catch (NoSuchFieldException | LinkageError hiddenOrBesideAbsentType) {
      return Memory.UNSAFE.objectFieldOffset(owner, name);
    }
  }

  private static ArrayIndexOutOfBoundsException outOfBounds(int index, int length) {
    return new ArrayIndexOutOfBoundsException(
        "Index " + index + " out of bounds for length " + length);
  }

  // By reflection, because the method returns an int on JDK 17 and a long on JDK 25.
  private static long baseOffset(Class<?> arrayType) {
    try {
      Object offset =
          Unsafe.class.getMethod("arrayBaseOffset", Class.class).invoke(Memory.UNSAFE, arrayType);
      return ((Number) offset).longValue();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this JVM does not tell its array layout", e);
    }
  }
}
