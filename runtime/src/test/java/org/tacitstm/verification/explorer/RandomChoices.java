package org.tacitstm.verification.explorer;

import java.util.SplittableRandom;

/** Chooses at random. Half of its numbers are uniform, and the rest favour the extremes. */
record RandomChoices(SplittableRandom random) implements Chooser {
  @Override
  public int choose(int count) {
    return count == 1 ? 0 : random.nextInt(count);
  }

  @Override
  public long chooseNumber(long last) {
    return random.nextBoolean() ? random.nextLong(last + 1) : Chooser.super.chooseNumber(last);
  }
}
