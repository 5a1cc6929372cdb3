package org.tacitstm.verification.explorer;

import java.util.Arrays;

/** Walks a tree of choices depth first, replaying the path from the root for each execution. */
final class Choices implements Chooser {
  private int[] taken = new int[64];
  private int[] offered = new int[64];
  private int length;
  private int position;

  /** Returns one of {@code count} alternatives, 0 the first time. */
  @Override
  public int choose(int count) {
    if (count == 1) {
      return 0;
    }
    if (position == length) {
      if (length == taken.length) {
        taken = Arrays.copyOf(taken, 2 * length);
        offered = Arrays.copyOf(offered, 2 * length);
      }
      taken[length] = 0;
      offered[length++] = count;
    } else if (offered[position] != count) {
      throw new AssertionError("a replay diverged: state is shared outside Memory, or is static");
    }
    return taken[position++];
  }

  boolean isReplaying() {
    return position < length;
  }

  /** Makes the next execution repeat the last. */
  void rewind() {
    position = 0;
  }

  /** Moves on to the next path, if there is one. */
  boolean advance() {
    while (length > 0 && taken[length - 1] + 1 == offered[length - 1]) {
      length--;
    }
    position = 0;
    if (length > 0) {
      taken[length - 1]++;
    }
    return length > 0;
  }
}
