package org.tacitstm.internal.sync;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/** All waiting for other transactions goes through here, so that a test scheduler can see it. */
@SuppressWarnings("ThreadPriorityCheck") // Yielding only shortens a wait.
public final class Backoff {
  /** Rounds of {@link #await} before the thread gives up its core. */
  public static final int SPIN_ROUNDS = 64;

  /** Rounds of {@link #await} before the thread sleeps. */
  public static final int YIELD_ROUNDS = SPIN_ROUNDS + 64;

  private static final int LONGEST_PAUSE_SHIFT = 10;
  private static final long SHORTEST_SLEEP_NANOS = 20_000;
  private static final long LONGEST_SLEEP_NANOS = 1_000_000;

  private static volatile long sleptNanos = System.nanoTime();

  private Backoff() {}

  /** Initializes the random source, which in a barrier could overflow the stack and stay broken. */
  public static void initialize() {
    ThreadLocalRandom unused = ThreadLocalRandom.current();
  }

  /** One round, counted from 0, of a loop that waits for another thread to change something. */
  public static void await(int round) {
    if (round >= 0 && round < SPIN_ROUNDS) {
      Thread.onSpinWait();
    } else if (round >= 0 && round < YIELD_ROUNDS) {
      Thread.yield();
    } else {
      long growing = SHORTEST_SLEEP_NANOS * Integer.toUnsignedLong(round - YIELD_ROUNDS + 1);
      sleep(Math.min(growing, LONGEST_SLEEP_NANOS));
    }
  }

  /** Waits for a random time whose bound doubles with each loss. */
  public static void pause(int losses) {
    if (losses > LONGEST_PAUSE_SHIFT / 2) {
      Thread.yield(); // The winner may be waiting for this core.
    }
    spin(ThreadLocalRandom.current().nextInt(2 << Math.min(losses, LONGEST_PAUSE_SHIFT)));
  }

  public static void spin(int pauses) {
    for (int i = 0; i < pauses; i++) {
      Thread.onSpinWait();
    }
  }

  /** Tells whether any thread has waited long for a transaction since that time. */
  public static boolean hasSleptSince(long nanoTime) {
    return sleptNanos - nanoTime > 0;
  }

  /** Sleeps for at most that long, and less if the thread is unparked. */
  public static void sleep(long nanos) {
    // A set flag would end the sleep at once; like a monitor, this wait ignores interrupts.
    boolean interrupted = Thread.interrupted();
    sleptNanos = System.nanoTime();
    LockSupport.parkNanos(nanos);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
