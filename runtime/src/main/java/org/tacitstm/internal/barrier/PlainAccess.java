package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;

/**
 * Accesses with no barrier: to final and {@code @Untracked} fields, and all loads of a direct twin.
 * They go by offset, since a twin may lack the right to name the field.
 */
public final class PlainAccess {
  private PlainAccess() {}

  @ForceInline
  public static long load(@Nullable Object base, int offset, int kind) {
    return Memory.load(Checks.nonNull(base), offset, kind);
  }

  @ForceInline
  public static @Nullable Object loadReference(@Nullable Object base, int offset) {
    return Memory.loadReference(Checks.nonNull(base), offset);
  }

  @ForceInline
  public static long loadElement(@Nullable Object array, int index, int kind) {
    Object base = Checks.nonNull(array);
    return switch (kind) {
      case Kind.BYTE ->
          base instanceof byte[] bytes ? bytes[index] : ((boolean[]) base)[index] ? 1 : 0;
      case Kind.CHAR -> ((char[]) base)[index];
      case Kind.SHORT -> ((short[]) base)[index];
      case Kind.INT -> ((int[]) base)[index];
      case Kind.FLOAT -> Float.floatToRawIntBits(((float[]) base)[index]);
      case Kind.LONG -> ((long[]) base)[index];
      default -> Double.doubleToRawLongBits(((double[]) base)[index]);
    };
  }

  @ForceInline
  public static @Nullable Object loadReferenceElement(@Nullable Object array, int index) {
    return ((Object[]) Checks.nonNull(array))[index];
  }

  @ForceInline
  public static void store(@Nullable Object base, long bits, int offset, int kind) {
    Memory.store(Checks.nonNull(base), offset, kind, bits);
  }

  @ForceInline
  public static void storeReference(@Nullable Object base, @Nullable Object value, int offset) {
    Memory.storeReference(Checks.nonNull(base), offset, value);
  }

  @ForceInline
  public static void storeElement(@Nullable Object array, int index, long bits, int kind) {
    Object base = Checks.nonNull(array);
    switch (Checks.exactKind(base, kind)) {
      case Kind.BOOLEAN -> ((boolean[]) base)[index] = (bits & 1) != 0;
      case Kind.BYTE -> ((byte[]) base)[index] = (byte) bits;
      case Kind.CHAR -> ((char[]) base)[index] = (char) bits;
      case Kind.SHORT -> ((short[]) base)[index] = (short) bits;
      case Kind.INT -> ((int[]) base)[index] = (int) bits;
      case Kind.FLOAT -> ((float[]) base)[index] = Float.intBitsToFloat((int) bits);
      case Kind.LONG -> ((long[]) base)[index] = bits;
      default -> ((double[]) base)[index] = Double.longBitsToDouble(bits);
    }
  }

  @ForceInline
  public static void storeReferenceElement(
      @Nullable Object array, int index, @Nullable Object value) {
    ((Object[]) Checks.nonNull(array))[index] = value;
  }
}
