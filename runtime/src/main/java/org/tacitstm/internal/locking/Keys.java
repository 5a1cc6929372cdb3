package org.tacitstm.internal.locking;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.ForceInline;
import org.tacitstm.internal.memory.Headers;
import org.tacitstm.internal.memory.Layout;

/**
 * Names the things that are locked. One lock covers all instance fields of an object, one static
 * field, or one chunk of an array. A key is the identity hash and the number of that part, mixed so
 * that its top bits can index a table. Its low bits are zero, and are left for flags.
 */
public final class Keys {
  static final long FLAGS = 0b11111;

  /** The part that stands for an object's instance fields. */
  public static final int WHOLE = 0;

  /** A short array often holds one value for each shard, and a long one is often scanned. */
  private static final int SHORT_ARRAY = 4096;

  private static final int SHORT_CHUNK_SHIFT = 2;
  private static final int LONG_CHUNK_SHIFT = 5;

  private Keys() {}

  @ForceInline
  public static long of(int identityHash, int part) {
    return (((long) part << 31 | identityHash) * 0x9E3779B97F4A7C15L) & ~FLAGS;
  }

  /** Returns the key of any location. */
  public static long of(Object base, long offset, int kind) {
    return of(Headers.hashOf(base), partOf(base, offset, kind));
  }

  public static int partOf(Object base, long offset, int kind) {
    if (base instanceof Class) {
      return (int) offset;
    }
    return base.getClass().isArray()
        ? chunk(Layout.elementIndex(kind, offset), Array.getLength(base))
        : WHOLE;
  }

  /** Returns the part that an element belongs to, in an array of that length. */
  @ForceInline
  public static int chunk(int index, int length) {
    return index >>> (length <= SHORT_ARRAY ? SHORT_CHUNK_SHIFT : LONG_CHUNK_SHIFT);
  }
}
