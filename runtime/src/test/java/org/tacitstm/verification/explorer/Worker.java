package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.tacitstm.verification.sandbox.Fiber;

/** A thread of the program. */
final class Worker {
  record Store(Cell cell, long content, Object reference, Clock clock) {}

  private record Seen(Cell cell, long content) {}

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

  int attempt;

  private List<Seen> watched = new ArrayList<>();
  private int compactAt = 128;

  Worker(int number, Runnable body) {
    this.number = number;
    clock = new Clock(number);
    fiber = new Fiber(body);
  }

  void observe(long value) {
    past = Fingerprints.mix(past, value);
  }

  /** Notes a value that a later wait may depend on. */
  void watch(Cell cell, long content) {
    Seen last = watched.isEmpty() ? null : watched.get(watched.size() - 1);
    if (last == null || last.cell != cell || last.content != content) {
      watched.add(new Seen(cell, content));
    }
    if (watched.size() == compactAt) { // Or a livelock would take quadratic time to show.
      watched = new ArrayList<>(new LinkedHashSet<>(watched));
      compactAt = Math.max(compactAt, 2 * watched.size());
    }
  }

  /** Keeps its own store from looking like news. */
  void wrote(Cell cell, long content) {
    for (int i = 0; i < watched.size(); i++) {
      if (watched.get(i).cell == cell) {
        watched.set(i, new Seen(cell, content));
      }
    }
  }

  void forgetWatched() {
    watched.clear();
  }

  boolean watchesNothing() {
    return watched.isEmpty();
  }

  boolean hasNews() {
    for (int i = 0; i < watched.size(); i++) {
      if (watched.get(i).cell.content != watched.get(i).content) {
        return true;
      }
    }
    return false;
  }

  boolean canRun() {
    return !finished && (!waiting || hasNews());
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
