package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.verification.sandbox.Fiber;

/** A thread of the program. */
final class Worker {
  record Store(Cell cell, long content, Object reference, Clock clock) {}

  /** Counted from 1. */
  final int number;

  final Fiber fiber;

  /** Stores that only this thread can see yet, oldest first. */
  final List<Store> buffer = new ArrayList<>();

  /** A hash of all that it has done and seen, which determines its private state. */
  long past;

  /** A hash of its part of the history alone, which is all that matters once it has finished. */
  long results = 1;

  /** Whether an object whose contents depend on its past may outlive it. */
  boolean hasPublished;

  Clock clock;
  boolean finished;
  boolean waiting;
  boolean draining;

  /** Whether it has made an atomic update since its last store fence. */
  boolean unfenced;

  /** Whether its next visible step follows without a chance to switch threads. */
  boolean glued = true;

  /** How many more rounds of waiting it spins through, in case the wait is bounded. */
  int spinsLeft;

  /** Whether it has spun through a wait in vain. */
  boolean stuck;

  /** How many more allocations, and perhaps steps, it begins until one fails, or else 0. */
  int untilError;

  /** Whether steps count towards that. */
  boolean mayOverflow;

  int attempt;

  final Watch watch = new Watch();

  Worker(int number, Runnable body) {
    this.number = number;
    clock = new Clock(number);
    fiber = new Fiber(body);
  }

  void observe(long value) {
    past = Fingerprints.mix(past, value);
  }

  boolean failsNow() {
    return untilError > 0 && --untilError == 0;
  }

  boolean canRun() {
    return !finished && (!waiting || watch.hasNews());
  }

  Store newestStoreTo(Cell cell) {
    for (int i = buffer.size() - 1; i >= 0; i--) {
      if (buffer.get(i).cell == cell) {
        return buffer.get(i);
      }
    }
    return null;
  }
}
