package org.tacitstm.internal.algorithm.auto;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * Says who stays awake when busy threads meet under {@link Regime#TURNS}. A turn excludes nobody:
 * each of the others naps, and then runs its transaction. The turn passes to a thread that has gone
 * without for a round, so all get about equal shares. A lost update costs time, and never safety.
 */
final class Turns {
  /** A new holder spends milliseconds on fetching its data from the last one's cache. */
  private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(128);

  private final SequenceLock gate;
  private final Word sleepers = new Word();
  private volatile @Nullable Taker holder;
  private volatile long turnStartNanos;

  Turns(SequenceLock gate) {
    this.gate = gate;
  }

  /** One thread's part. */
  final class Taker {
    private boolean waiting;
    private long waitingSinceNanos;

    /**
     * Naps unless it is this thread's turn, and then takes the turn if it is due. Returns whether
     * it napped.
     *
     * @param awakeNanos for how long it has been awake, and so in the holder's way
     */
    boolean standBy(long nowNanos, long awakeNanos) {
      if (holder == this) {
        waiting = false;
        return false;
      }
      if (!waiting) {
        waiting = true;
        waitingSinceNanos = nowNanos;
      }
      long version = gate.version();
      long others = nap(awakeNanos);
      long turn = ROUND_NANOS / (others + 1);
      // The holder has gone, or only reads, if the gate stood still.
      boolean deserted = gate.version() == version && !SequenceLock.isHeld(version);
      boolean due =
          nowNanos - turnStartNanos >= turn
              && nowNanos - waitingSinceNanos >= ROUND_NANOS - 2 * turn;
      if (deserted || due) {
        turnStartNanos = nowNanos;
        holder = this;
      }
      return true;
    }
  }

  /** Returns how many sleep. Each waking disturbs the holder, so more sleep for longer. */
  private long nap(long awakeNanos) {
    long count = sleepers.getAndAdd(1) + 1;
    try {
      long each = Math.max(Slowness.SLOW_NANOS / 2, Governor.COST_SHARE * awakeNanos);
      Backoff.sleep(Math.min(count * each, Governor.WINDOW_NANOS));
    } finally {
      sleepers.getAndAdd(-1);
    }
    return count;
  }
}
