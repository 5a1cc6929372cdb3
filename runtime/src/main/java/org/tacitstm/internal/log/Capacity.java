package org.tacitstm.internal.log;

import java.lang.ref.WeakReference;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a log grows, and when it gives up its storage: at once if that is huge, and
 * otherwise soon after a garbage collection. That shrinks a log to what its thread now needs, and
 * it keeps the log young: under G1, each reference stored in an older array costs a full fence.
 */
final class Capacity {
  private static final int INITIAL = 8;
  private static final int MOST_ENTRIES_KEPT = 1 << 16;
  private static final int LARGEST = 1 << 30;
  private static final int USES_PER_CHECK = 256;

  private int usesUntilCheck;

  /** Cleared by the first collection after the storage was allocated. */
  private @Nullable WeakReference<Object> canary;

  int grown(int length) {
    if (length >= LARGEST) {
      throw new OutOfMemoryError("a transaction's log cannot grow beyond " + length + " words");
    }
    if (canary == null) {
      canary = new WeakReference<>(new Object());
    }
    usesUntilCheck = length >= MOST_ENTRIES_KEPT ? 0 : USES_PER_CHECK;
    return Math.max(INITIAL, 2 * length);
  }

  /** Notes the end of a use of the log. Returns true if the log should drop its storage. */
  @ForceInline
  boolean isWornOut(int entries) {
    return --usesUntilCheck < 0 && check(entries);
  }

  @DontInline
  private boolean check(int entries) {
    usesUntilCheck = USES_PER_CHECK;
    if (entries <= MOST_ENTRIES_KEPT && (canary == null || !canary.refersTo(null))) {
      return false;
    }
    canary = null;
    return true;
  }
}
