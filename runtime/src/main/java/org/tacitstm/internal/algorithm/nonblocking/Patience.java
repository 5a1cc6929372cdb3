package org.tacitstm.internal.algorithm.nonblocking;

import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;

/**
 * How long a transaction waits for another's commit before it goes on without that thread.
 *
 * @param pollsBeforeHelping how often it looks at an unfinished commit before it does the work too
 * @param roundsBeforeSharing how many rounds of {@code Backoff.await} it gives a commit to store
 *     its values, before it uses a location that the commit may still store to
 */
public record Patience(int pollsBeforeHelping, long roundsBeforeSharing) {
  private static final int POLLS = 256;

  /** Never shares a location with a stalled commit, so no stale value ever reaches a field. */
  public static final Patience ENDLESS = new Patience(POLLS, Long.MAX_VALUE);

  /** Waits for about a tenth of a second, which outlasts a thread that merely lost its core. */
  public static final Patience BOUNDED = new Patience(POLLS, 256);

  /** Running alone waits for stalled commits anyway, so only {@code never} gains from a bound. */
  public static Patience of(Settings settings) {
    return settings.is(Option.SERIAL_AFTER, "never") ? BOUNDED : ENDLESS;
  }
}
