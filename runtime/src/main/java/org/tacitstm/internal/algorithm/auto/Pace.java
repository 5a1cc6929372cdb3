package org.tacitstm.internal.algorithm.auto;

import static org.tacitstm.internal.algorithm.auto.Slowness.SLOW_NANOS;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;

/** How often one thread's attempts need steering, and how much of its time it loses to others. */
@Contended // Written by every attempt, and the collector may move it beside anything.
final class Pace {
  /** A thread is contended if it loses one part in so many of its time. */
  private static final int CONTENDED_SHARE = 16;

  // The clock is read once in so many joinings of the phase, which adapts to their pace.
  private int joinsPerTick = 1;
  private int joinsUntilTick;
  private long tickNanos;

  /** Time lost to others lately, and since when it is counted. */
  private long lostNanos;

  private long lostSinceNanos;

  /** Tells whether the next attempt may join the phase without reading the clock. */
  @ForceInline
  boolean maySkipTick() {
    return --joinsUntilTick > 0;
  }

  /** Notes an attempt that has read the clock, and returns the time since the last. */
  long tick(long now, boolean lost, boolean phaseIsOpen) {
    long sinceLast = now - tickNanos;
    tickNanos = now;
    if (!phaseIsOpen) {
      joinsPerTick = 1;
    } else if (sinceLast < SLOW_NANOS / 4) {
      joinsPerTick = Math.min(2 * joinsPerTick, Short.MAX_VALUE);
    } else {
      joinsPerTick = Math.max(joinsPerTick / 2, 1);
    }
    joinsUntilTick = phaseIsOpen ? joinsPerTick : 0;
    if (now - lostSinceNanos > CONTENDED_SHARE * Governor.WINDOW_NANOS) {
      lostNanos = 0;
      lostSinceNanos = now - Math.min(sinceLast, Governor.WINDOW_NANOS);
    }
    // How long the lost attempt or the coming wait takes is unknown, but frequent ones add up.
    lostNanos += sinceLast < SLOW_NANOS || lost ? Math.min(sinceLast, SLOW_NANOS) : 0;
    return sinceLast;
  }

  /** Leaves a nap that ends now out of the time since the last tick. */
  void wake(long now) {
    tickNanos = now;
  }

  boolean isContended(long now) {
    return lostNanos * CONTENDED_SHARE > now - lostSinceNanos;
  }
}
