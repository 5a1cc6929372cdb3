package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

/** The checks that the JVM makes on a field or an array, and that access by offset would skip. */
public final class Checks {
  private Checks() {}

  @ForceInline
  public static Object nonNull(@Nullable Object base) {
    if (base == null) {
      throw nullPointer();
    }
    return base;
  }

  /** Stands for {@code arraylength}, for which a twin does not know the array's type. */
  @ForceInline
  public static int length(@Nullable Object array) {
    if (array instanceof Object[] references) {
      return references.length;
    } else if (array instanceof int[] ints) {
      return ints.length;
    } else if (array instanceof byte[] bytes) {
      return bytes.length;
    } else if (array instanceof long[] longs) {
      return longs.length;
    }
    return java.lang.reflect.Array.getLength(nonNull(array));
  }

  /** Tells a byte array from a boolean one, which the same instructions serve. */
  @ForceInline
  static int exactKind(Object array, int kind) {
    return kind == Kind.BYTE && array instanceof boolean[] ? Kind.BOOLEAN : kind;
  }

  @ForceInline
  static long elementOffset(Object array, int index, int kind) {
    return Layout.elementOffset(kind, Layout.checkIndex(index, lengthAs(array, kind)));
  }

  /** The casts also tell the JIT which memory an access by offset can touch. */
  @ForceInline
  static int lengthAs(Object array, int kind) {
    return switch (kind) {
      case Kind.BOOLEAN -> ((boolean[]) array).length;
      case Kind.BYTE -> ((byte[]) array).length;
      case Kind.CHAR -> ((char[]) array).length;
      case Kind.SHORT -> ((short[]) array).length;
      case Kind.INT -> ((int[]) array).length;
      case Kind.FLOAT -> ((float[]) array).length;
      case Kind.LONG -> ((long[]) array).length;
      case Kind.DOUBLE -> ((double[]) array).length;
      default -> ((Object[]) array).length;
    };
  }

  @ForceInline
  public static void storable(Object array, @Nullable Object value) {
    if (value != null && !array.getClass().getComponentType().isInstance(value)) {
      throw new ArrayStoreException(value.getClass().getName());
    }
  }

  @DontInline // C1 would inline it at every access.
  private static NullPointerException nullPointer() {
    return new NullPointerException();
  }
}
