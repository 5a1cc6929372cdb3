package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.transaction.Attempt;

/**
 * What precedes a loop that sweeps an array: it starts at {@code index}, and goes on by one element
 * while its counter rises to the bound. Each method returns the array if the loop may then access
 * those elements plainly, and otherwise null.
 */
public final class LoopBarriers {
  private LoopBarriers() {}

  /**
   * Returns the bound if an access stays within its array, and otherwise one that opens nothing.
   */
  @ForceInline
  public static int boundIfWithin(
      int bound, @Nullable Object array, int index, int counter, boolean rises, int kind) {
    return array != null
            && index >= 0
            && index + (rises ? (long) bound - counter : 1)
                <= Checks.lengthAs(array, Checks.exactKind(array, kind))
        ? bound
        : Integer.MIN_VALUE;
  }

  @ForceInline
  public static @Nullable Object openToRead(
      @Nullable Object array, int index, int counter, int bound, int kind, Attempt attempt) {
    return array == null || attempt.created.looksNew(array)
        ? array
        : open(array, index, (long) bound - counter, kind, false, attempt);
  }

  @ForceInline
  public static @Nullable Object openToWrite(
      @Nullable Object array, int index, int counter, int bound, int kind, Attempt attempt) {
    return array == null || attempt.created.looksLocal(array)
        ? array
        : open(array, index, (long) bound - counter, kind, true, attempt);
  }

  /**
   * Loads a row, or returns null where that would throw. Without its lock, the row could be another
   * attempt's new array, whose unfinished contents would be saved and later restored.
   */
  @ForceInline
  public static @Nullable Object guessRow(@Nullable Object rows, int index, Attempt attempt) {
    return rows instanceof Object[] array
            && index >= 0
            && index < array.length
            && attempt.openRangeToRead(array, index, index + 1)
        ? array[index]
        : null;
  }

  @DontInline
  private static @Nullable Object open(
      Object array, int index, long steps, int kind, boolean toWrite, Attempt attempt) {
    int exactKind = Checks.exactKind(array, kind);
    long end = Math.min(index + steps, Checks.lengthAs(array, exactKind));
    boolean opened =
        index >= 0
            && index < end
            && (toWrite
                ? attempt.openRangeToWrite(array, index, (int) end, exactKind)
                : attempt.openRangeToRead(array, index, (int) end));
    return opened ? array : null;
  }
}
