package org.tacitstm.internal.memory;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * A twin's plain accesses to the commonest types of field. They are those of {@link Memory} with no
 * layers, since the JIT's time and a cold twin's both go by the number of methods inlined.
 */
public final class Fields {
  private Fields() {}

  @ForceInline
  public static int loadInt(@Nullable Object base, int offset) {
    if (base == null) {
      throw new NullPointerException();
    }
    return Memory.UNSAFE.getInt(base, offset);
  }

  @ForceInline
  public static long loadLong(@Nullable Object base, int offset) {
    if (base == null) {
      throw new NullPointerException();
    }
    return Memory.UNSAFE.getLong(base, offset);
  }

  @ForceInline
  public static @Nullable Object loadReference(@Nullable Object base, int offset) {
    if (base == null) {
      throw new NullPointerException();
    }
    return Memory.UNSAFE.getReference(base, offset);
  }

  /** Is {@code SequenceLock.isUnchanged}, whose fence pairs with the one in taking the lock. */
  @ForceInline
  public static boolean holdsAfterLoads(Word word, long expected) {
    Memory.UNSAFE.loadFence();
    return Memory.UNSAFE.getLongVolatile(word, Word.VALUE) == expected;
  }

  /** Vouches for nothing, and the JIT may merge such samples. */
  @ForceInline
  public static boolean seemsToHold(Word word, long expected) {
    return Memory.UNSAFE.getLong(word, Word.VALUE) == expected;
  }

  /** The stores take the value first, as a twin has it. */
  @ForceInline
  public static void storeInt(int value, @Nullable Object base, int offset) {
    if (base == null) {
      throw new NullPointerException();
    }
    Memory.UNSAFE.putInt(base, offset, value);
  }

  @ForceInline
  public static void storeLong(long value, @Nullable Object base, int offset) {
    if (base == null) {
      throw new NullPointerException();
    }
    Memory.UNSAFE.putLong(base, offset, value);
  }

  @ForceInline
  public static void storeReference(@Nullable Object value, @Nullable Object base, int offset) {
    if (base == null) {
      throw new NullPointerException();
    }
    Memory.UNSAFE.putReference(base, offset, value);
  }
}
