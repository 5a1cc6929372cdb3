package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.NewObjects;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/** What goes around a call that runs as written on a string builder of the current scope. */
public final class Builders {
  private static final long ARRAY =
      Layout.fieldOffset(StringBuilder.class.getSuperclass(), "value");

  private Builders() {}

  /**
   * Tells whether the builder and its array need no barriers. One with no array is being
   * constructed, perhaps by another thread if an unconfirmed load gave it.
   */
  @ForceInline
  public static boolean looksLocal(@Nullable Object builder, Attempt attempt) {
    if (builder == null) {
      return false;
    }
    Object array = Memory.loadReference(builder, ARRAY);
    NewObjects created = attempt.created;
    return array == null
        ? created.looksLocal(builder)
        : created.isLatestBuilderArray(array)
            || (created.looksLocal(builder) && created.looksLocal(array));
  }

  /** Follows a call that may have given the builder a new array, which twins must know as new. */
  @ForceInline
  public static Object adoptArray(Object builder, Attempt attempt) {
    Object array = Memory.loadReference(builder, ARRAY);
    NewObjects created = attempt.created;
    if (array != null && !created.isLatestBuilderArray(array) && !created.looksLocal(array)) {
      created.addBuilderArray((byte[]) array);
    }
    return builder;
  }
}
