package org.tacitstm.internal.algorithm;

import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;

/**
 * How many slots an attempt may read under an algorithm that validates all earlier reads at each
 * new one. That takes quadratic time, so a larger transaction runs alone instead.
 */
public record ReadLimit(int slots) {
  /** Keeps an algorithm as it was published, however long that takes. */
  public static final ReadLimit NONE = new ReadLimit(Integer.MAX_VALUE);

  /** Two million validation steps, which take some milliseconds. */
  public static final ReadLimit DEFAULT = new ReadLimit(2048);

  public static ReadLimit of(Settings settings) {
    return settings.is(Option.SERIAL_AFTER, "never") ? NONE : DEFAULT;
  }

  /** Precedes the read of a new slot by an attempt that has read so many. */
  public void requireRoom(int slotsRead) {
    if (slotsRead >= slots) {
      throw AbortCause.MUST_RUN_ALONE.abort();
    }
  }
}
