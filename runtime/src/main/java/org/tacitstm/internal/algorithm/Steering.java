package org.tacitstm.internal.algorithm;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.locking.Seat;

/**
 * One thread's choice of {@link Mode}s, under an algorithm whose attempts work in place. It is not
 * asked about a first attempt that finds the gate free, if its method {@link
 * MethodProfile#startsOptimistically starts optimistically}.
 */
public interface Steering {
  /** A need: the attempt may block, so it should not hold the gate. */
  int LOCKS = 1;

  /** A need: the attempt must not lose. */
  int CERTAINTY = 2;

  /** Seats a first attempt with no needs, if that takes no waiting and no thought. */
  @Nullable Seat tryJoin();

  /**
   * Waits until an attempt can begin, and returns its mode.
   *
   * @param needs any of {@link #LOCKS} and {@link #CERTAINTY}
   * @param losses how many attempts of this transaction have been lost so far
   */
  int begin(MethodProfile method, int needs, int losses);

  /** Returns the version that an attempt which has just begun saw the gate at, or holds it at. */
  long gateVersion();

  /** Returns the seat of an attempt that takes locks. */
  @Nullable Seat seat();

  /** Makes a {@link Mode#LOCKING} attempt privileged, unless another is. */
  boolean tryBecomePrivileged();

  /** Makes a {@link Mode#PRIVILEGED} attempt the last one seated. */
  void awaitSolitude();

  /** Tells whether an attempt that has taken very many locks, and needs none, should go on. */
  boolean locksStillPay();

  /** Ends an attempt that takes locks, whose writes have been committed or undone. */
  void leaveSeat(boolean committed);

  /**
   * Follows code, such as the linker, that ran in the middle of an attempt but is no part of it.
   */
  void noteLinking();

  /** Follows the release of the gate, which an attempt of this method held at that version. */
  void releasedGate(MethodProfile method, long held);

  /** Follows the commit of an attempt that was asked about, and took no locks. */
  void committed(MethodProfile method, boolean wrote);
}
