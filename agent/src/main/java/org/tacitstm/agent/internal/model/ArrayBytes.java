package org.tacitstm.agent.internal.model;

import java.lang.reflect.Array;
import java.nio.ByteOrder;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Accesses an array's bytes as values of another width, as a buffer does. Algorithms know an array
 * by its elements, so a value is taken apart unless the attempt can open them all at once.
 */
final class ArrayBytes {
  private static final boolean BIG_ENDIAN = ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN;

  private ArrayBytes() {}

  static boolean isOtherWidth(Object base, int kind) {
    return base.getClass().isArray() && Copies.kindOf(base) != kind;
  }

  /** Returns bits of which only the kind's width counts. */
  static long read(Object array, long offset, int kind, Attempt attempt) {
    int count = Layout.elementBytes(kind);
    int end = indexAt(array, offset + count - 1) + 1;
    if (!attempt.openRangeToRead(array, indexAt(array, offset), end)) {
      return readBytes(array, offset, count, attempt);
    }
    long bits = Memory.load(array, offset, kind);
    attempt.confirmReads();
    return bits;
  }

  static void write(Object array, long offset, int kind, long bits, Attempt attempt) {
    int count = Layout.elementBytes(kind);
    int end = indexAt(array, offset + count - 1) + 1;
    if (array instanceof byte[]
        && kind != Kind.REFERENCE
        && attempt.openRangeToWrite(array, indexAt(array, offset), end, Kind.BYTE)) {
      Memory.store(array, offset, kind, bits);
    } else {
      writeBytes(array, offset, count, bits, attempt);
    }
  }

  private static long readBytes(Object array, long offset, int count, Attempt attempt) {
    int kind = Copies.kindOf(array);
    long bits = 0;
    for (int i = 0; i < count; i++) {
      long element = elementAt(array, offset + i);
      long octet = attempt.read(array, element, kind) >>> shiftIn(kind, offset + i - element);
      bits |= (octet & 0xFF) << shift(i, count);
    }
    return bits;
  }

  private static void writeBytes(Object array, long offset, int count, long bits, Attempt attempt) {
    int kind = Copies.kindOf(array);
    for (int i = 0; i < count; i++) {
      long element = elementAt(array, offset + i);
      int shift = shiftIn(kind, offset + i - element);
      long others = attempt.read(array, element, kind) & ~(0xFFL << shift);
      long updated = others | (((bits >>> shift(i, count)) & 0xFF) << shift);
      attempt.write(array, element, kind, Cells.normalized(updated, kind), null);
    }
  }

  /** Returns the offset of the element that holds a byte. */
  private static long elementAt(Object array, long offset) {
    return Layout.elementOffset(Copies.kindOf(array), indexAt(array, offset));
  }

  private static int indexAt(Object array, long offset) {
    int kind = Copies.kindOf(array);
    long index =
        (offset - Cells.offsetIn(kind)) >> Integer.numberOfTrailingZeros(Layout.elementBytes(kind));
    return Layout.checkIndex(Math.toIntExact(index), Array.getLength(array));
  }

  private static int shiftIn(int kind, long position) {
    return shift((int) position, Layout.elementBytes(kind));
  }

  private static int shift(int position, int width) {
    return Byte.SIZE * (BIG_ENDIAN ? width - 1 - position : position);
  }
}
