package org.tacitstm.verification.explorer;

import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * A program's data: x is a {@code long}, y a reference and z an {@code int}, each in an object of
 * its own. The identity hash of each is its number, so {@code locks=1} puts all in one slot, {@code
 * locks=2} x and z, and {@code locks=4} none.
 */
public final class Variables {
  private static final int[] KINDS = {Kind.LONG, Kind.REFERENCE, Kind.INT};

  private final Object[] bases;

  Variables(int count) {
    bases = new Object[count];
    for (int variable = 0; variable < count; variable++) {
      bases[variable] =
          switch (kind(variable)) {
            case Kind.LONG -> new long[1];
            case Kind.INT -> new int[1];
            default -> new Object[1];
          };
    }
  }

  public Object base(int variable) {
    return bases[variable];
  }

  public static long offset(int variable) {
    return Layout.elementOffset(kind(variable), 0);
  }

  public static int kind(int variable) {
    return KINDS[variable % KINDS.length];
  }

  /** Returns the reference that stands for a value. Those below 128 are the same every time. */
  public static Object box(long value) {
    return value == 0 ? null : Long.valueOf(value);
  }

  public static long unbox(Object reference) {
    return reference == null ? 0 : (Long) reference;
  }

  /** Returns what ordinary code would find in the variable. */
  long peek(int variable) {
    return kind(variable) == Kind.REFERENCE
        ? unbox(Memory.loadReference(bases[variable], offset(variable)))
        : Memory.load(bases[variable], offset(variable), kind(variable));
  }
}
