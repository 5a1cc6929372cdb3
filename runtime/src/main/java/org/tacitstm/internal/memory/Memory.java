package org.tacitstm.internal.memory;

import java.lang.invoke.VarHandle;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Every step that an algorithm takes on shared memory, be it data or metadata. A location is a base
 * object and a byte offset. Because there is no other way in, a test can schedule or count steps by
 * instrumenting this one class.
 *
 * <p>A primitive travels as a {@code long} of bits: integers widened as Java does, floats raw.
 * Methods are plain unless their name states an ordering, which is that of {@link VarHandle}.
 */
public final class Memory {
  static final Unsafe UNSAFE = Unsafe.getUnsafe();

  private Memory() {}

  @ForceInline
  public static long load(Object base, long offset, int kind) {
    return switch (kind) {
      case Kind.BOOLEAN -> UNSAFE.getBoolean(base, offset) ? 1 : 0;
      case Kind.BYTE -> UNSAFE.getByte(base, offset);
      case Kind.CHAR -> UNSAFE.getChar(base, offset);
      case Kind.SHORT -> UNSAFE.getShort(base, offset);
      case Kind.INT -> UNSAFE.getInt(base, offset);
      case Kind.FLOAT -> Float.floatToRawIntBits(UNSAFE.getFloat(base, offset));
      case Kind.LONG -> UNSAFE.getLong(base, offset);
      default -> Double.doubleToRawLongBits(UNSAFE.getDouble(base, offset));
    };
  }

  @ForceInline
  public static void store(Object base, long offset, int kind, long bits) {
    switch (kind) {
      case Kind.BOOLEAN -> UNSAFE.putBoolean(base, offset, bits != 0);
      case Kind.BYTE -> UNSAFE.putByte(base, offset, (byte) bits);
      case Kind.CHAR -> UNSAFE.putChar(base, offset, (char) bits);
      case Kind.SHORT -> UNSAFE.putShort(base, offset, (short) bits);
      case Kind.INT -> UNSAFE.putInt(base, offset, (int) bits);
      case Kind.FLOAT -> UNSAFE.putFloat(base, offset, Float.intBitsToFloat((int) bits));
      case Kind.LONG -> UNSAFE.putLong(base, offset, bits);
      default -> UNSAFE.putDouble(base, offset, Double.longBitsToDouble(bits));
    }
  }

  @ForceInline
  public static @Nullable Object loadReference(Object base, long offset) {
    return UNSAFE.getReference(base, offset);
  }

  @ForceInline
  public static void storeReference(Object base, long offset, @Nullable Object value) {
    UNSAFE.putReference(base, offset, value);
  }

  @ForceInline
  public static byte loadByteVolatile(Object base, long offset) {
    return UNSAFE.getByteVolatile(base, offset);
  }

  @ForceInline
  public static void storeByteRelease(Object base, long offset, byte value) {
    UNSAFE.putByteRelease(base, offset, value);
  }

  @ForceInline
  public static long loadLongVolatile(Object base, long offset) {
    return UNSAFE.getLongVolatile(base, offset);
  }

  @ForceInline
  public static void storeLongRelease(Object base, long offset, long value) {
    UNSAFE.putLongRelease(base, offset, value);
  }

  @ForceInline
  public static boolean compareAndSetLong(Object base, long offset, long expected, long value) {
    return UNSAFE.compareAndSetLong(base, offset, expected, value);
  }

  @ForceInline
  public static long getAndAddLong(Object base, long offset, long delta) {
    return UNSAFE.getAndAddLong(base, offset, delta);
  }

  @ForceInline
  public static @Nullable Object loadReferenceVolatile(Object base, long offset) {
    return UNSAFE.getReferenceVolatile(base, offset);
  }

  @ForceInline
  public static void storeReferenceRelease(Object base, long offset, @Nullable Object value) {
    UNSAFE.putReferenceRelease(base, offset, value);
  }

  @ForceInline
  public static boolean compareAndSetReference(
      Object base, long offset, @Nullable Object expected, @Nullable Object value) {
    return UNSAFE.compareAndSetReference(base, offset, expected, value);
  }

  @ForceInline
  public static void acquireFence() {
    UNSAFE.loadFence();
  }

  @ForceInline
  public static void releaseFence() {
    UNSAFE.storeFence();
  }

  @ForceInline
  public static void fullFence() {
    UNSAFE.fullFence();
  }
}
