package org.tacitstm.internal.memory;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Accesses to a thread's own arrays, without the checks of index and type that make up half of an
 * append. The caller vouches for the index, and for an array of references being an {@code
 * Object[]} exactly. These are not steps on shared memory, and so not in {@link Memory}.
 */
public final class Unchecked {
  private static final long LONGS_BASE = Layout.elementOffset(Kind.LONG, 0);
  private static final long REFERENCES_BASE = Layout.elementOffset(Kind.REFERENCE, 0);
  private static final long REFERENCE_BYTES = Layout.elementBytes(Kind.REFERENCE);
  private static final int SHORT_RUN = 32;
  private static final @Nullable Object[] NULLS = new Object[1024];

  private Unchecked() {}

  /** Initializes this class, which in a barrier could overflow the stack and stay broken. */
  public static void initialize() {}

  @ForceInline
  public static void set(long[] array, long index, long value) {
    Memory.UNSAFE.putLong(array, LONGS_BASE + index * Long.BYTES, value);
  }

  @ForceInline
  public static void set(@Nullable Object[] array, long index, @Nullable Object value) {
    Memory.UNSAFE.putReference(array, REFERENCES_BASE + index * REFERENCE_BYTES, value);
  }

  @ForceInline
  public static @Nullable Object get(@Nullable Object[] array, long index) {
    return Memory.UNSAFE.getReference(array, REFERENCES_BASE + index * REFERENCE_BYTES);
  }

  @ForceInline
  public static long get(long[] array, long index) {
    return Memory.UNSAFE.getLong(array, LONGS_BASE + index * Long.BYTES);
  }

  /** Sets the elements from {@code from} up to {@code to}, which is no less, to null. */
  @ForceInline
  public static void clear(@Nullable Object[] array, int from, int to) {
    if (to - from > SHORT_RUN) {
      clearInBulk(array, from, to);
      return;
    }
    // A loop that the JIT does not count, since unrolling costs more than a few elements do.
    for (long at = Layout.elementOffset(Kind.REFERENCE, from),
            end = Layout.elementOffset(Kind.REFERENCE, to);
        at != end;
        at += Layout.elementBytes(Kind.REFERENCE)) {
      Memory.UNSAFE.putReference(array, at, null);
    }
  }

  /** Like {@link #clear} from 0 to an even {@code to}, in half the steps. */
  @ForceInline
  public static void clearPairs(@Nullable Object[] array, int to) {
    if (to > SHORT_RUN) {
      clearInBulk(array, 0, to);
      return;
    }
    for (long at = to; at != 0; at -= 2) {
      set(array, at - 1, null);
      set(array, at - 2, null);
    }
  }

  // A copy passes the collector's barriers once, where a fill passes them for each element.
  private static void clearInBulk(@Nullable Object[] array, int from, int to) {
    for (int at = from; at < to; at += NULLS.length) {
      System.arraycopy(NULLS, 0, array, at, Math.min(to - at, NULLS.length));
    }
  }
}
