package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/** What goes around a call that runs as written on a string builder of the current scope. */
public final class Builders {
  private static final long ARRAY =
      Layout.fieldOffset(StringBuilder.class.getSuperclass(), "value");

  private Builders() {}

  /** Tells whether the builder and its array, if it has one yet, need no barriers. */
  @ForceInline
  public static boolean looksLocal(@Nullable Object builder, Attempt attempt) {
    if (builder == null || !attempt.looksLocal(builder)) {
      return false;
    }
    Object array = Memory.loadReference(builder, ARRAY);
    return array == null || attempt.looksLocal(array);
  }

  /** Follows a call that may have given the builder a new array, which twins must know as new. */
  @ForceInline
  public static Object adoptArray(Object builder, Attempt attempt) {
    byte[] array = (byte[]) Checks.nonNull(Memory.loadReference(builder, ARRAY));
    if (!attempt.looksLocal(array)) {
      attempt.adoptFreshArray(array, array.length);
    }
    return builder;
  }
}
