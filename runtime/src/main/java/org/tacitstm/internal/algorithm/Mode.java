package org.tacitstm.internal.algorithm;

/**
 * How an attempt runs. In every mode but the first two it writes in place, and keeps an undo log.
 * These are ints, since storing an enum would pass the collector's barriers in every transaction.
 */
public final class Mode {
  /** No attempt is running. */
  public static final int IDLE = 0;

  /** Its reads and writes of shared data go to a {@link Speculation}. */
  public static final int SPECULATIVE = 1;

  /** It has only read, and loses if the gate moves. Its first write makes it exclusive. */
  public static final int OPTIMISTIC = 2;

  /** It holds the gate, and loses only if it is asked to yield. */
  public static final int EXCLUSIVE = 3;

  /** It holds the gate, and cannot lose. */
  public static final int ALONE = 4;

  /** It has a seat in the locking phase. */
  public static final int LOCKING = 5;

  /** It has a seat and the privilege, and cannot lose. */
  public static final int PRIVILEGED = 6;

  /** It is privileged, and all others have left the phase. */
  public static final int LAST_SEATED = 7;

  private Mode() {}

  public static boolean checksGate(int mode) {
    return mode >= OPTIMISTIC && mode <= ALONE;
  }

  public static boolean holdsGate(int mode) {
    return mode == EXCLUSIVE || mode == ALONE;
  }

  public static boolean takesLocks(int mode) {
    return mode >= LOCKING;
  }

  public static boolean cannotLose(int mode) {
    return mode == ALONE || mode >= PRIVILEGED;
  }

  public static boolean isAlone(int mode) {
    return mode == ALONE || mode == LAST_SEATED;
  }
}
