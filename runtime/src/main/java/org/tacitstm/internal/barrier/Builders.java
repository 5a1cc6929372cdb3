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

  /** Tells whether the builder and its array need no barriers. One with no array is brand new. */
  @ForceInline
  public static boolean looksLocal(@Nullable Object builder, Attempt attempt) {
    if (builder == null) {
      return false;
    }
    Object array = Memory.loadReference(builder, ARRAY);
    return attempt.isLatestBuilderArray(array)
        || array == null
        || (attempt.looksLocal(builder) && attempt.looksLocal(array));
  }

  /** Follows a call that may have given the builder a new array, which twins must know as new. */
  @ForceInline
  public static Object adoptArray(Object builder, Attempt attempt) {
    Object array = Memory.loadReference(builder, ARRAY);
    if (!attempt.isLatestBuilderArray(array) && array != null && !attempt.looksLocal(array)) {
      attempt.adoptBuilderArray((byte[]) array);
    }
    return builder;
  }
}
