package org.tacitstm.internal.memory;

import org.jspecify.annotations.Nullable;

/** Compare-and-set on a user's field of any kind, whose value travels as in {@link Memory}. */
public final class Exchanges {
  private Exchanges() {}

  public static boolean replaceReference(
      Object base, long offset, @Nullable Object expected, @Nullable Object value) {
    return Memory.compareAndSetReference(base, offset, expected, value);
  }

  public static boolean replace(Object base, long offset, int kind, long expected, long bits) {
    return switch (Layout.elementBytes(kind)) {
      case Byte.BYTES ->
          Memory.UNSAFE.compareAndSetByte(base, offset, (byte) expected, (byte) bits);
      case Short.BYTES ->
          Memory.UNSAFE.compareAndSetShort(base, offset, (short) expected, (short) bits);
      case Integer.BYTES ->
          Memory.UNSAFE.compareAndSetInt(base, offset, (int) expected, (int) bits);
      default -> Memory.compareAndSetLong(base, offset, expected, bits);
    };
  }
}
