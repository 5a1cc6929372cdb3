package org.tacitstm.verification.explorer;

import java.lang.reflect.Array;
import org.tacitstm.internal.history.Event;
import org.tacitstm.verification.sandbox.Fiber;

/**
 * What sandboxed code calls in place of the JDK's sources of nondeterminism. None of it suspends. A
 * random number is a choice to explore.
 */
public final class Environment {

  private static final int MOST_TURNS = 1_000_000;
  private static final int LONGEST_ARRAY = 1 << 22;

  private static int initializers;
  private static Worker interrupted;

  private Environment() {}

  /** Adds a read, a write or the call of a commit to the history. */
  public static void record(Event.Type type, int variable, long value) {
    Machine.current.record(type, variable, value);
  }

  public static void aborted(String cause) {
    Machine.current.lastAbortCause = cause;
  }

  public static void allocated(Object object) {
    // An initializer runs in one execution only, so it must not shift the names of that one.
    if (initializers == 0 && Machine.current != null) {
      Machine.current.heap.add(object, Machine.current.running().number);
      if (Machine.current.running().failsNow()) {
        throw new Exhaustion();
      }
      // A mutant can grow a table at every access, which would use up the real heap.
      if (object.getClass().isArray() && Array.getLength(object) > LONGEST_ARRAY) {
        throw new IllegalStateException("an array grows without bound");
      }
    }
  }

  /**
   * Makes the running thread get an {@link Exhaustion} at its nth allocation from now, or never if
   * that is 0. If the stack may run out too, its steps count as well.
   */
  public static void failAt(int nth, boolean stackToo) {
    Worker worker = Machine.current.running();
    worker.untilError = nth;
    worker.mayOverflow = stackToo;
    Fiber.pinned = 0; // An error may have left a constructor.
  }

  /** Stops a loop that takes no step, if it calls this each time round. */
  public static void requireProgress() {
    if (Machine.current != null && ++Machine.current.turns > MOST_TURNS) {
      throw new IllegalStateException("an endless loop");
    }
  }

  public static int limit(int shipped, int low) {
    return Machine.current.hasLowLimits() ? low : shipped;
  }

  public static long limit(long shipped, int low) {
    return Machine.current.hasLowLimits() ? low : shipped;
  }

  /** A seed must give the same sample on every machine. */
  public static int availableProcessors(Object runtime) {
    return 2;
  }

  public static void enterInitializer() {
    if (initializers++ == 0) {
      interrupted = Races.watched;
      Races.watched = null;
    }
  }

  public static void leaveInitializer() {
    if (--initializers == 0) {
      Races.watched = interrupted;
    }
  }

  public static int identityHashCode(Object object) {
    // Never 0, like a real one. Lock tables go by the low bits.
    return (Machine.current.heap.nameOf(object) & Integer.MAX_VALUE) | (1 << 30);
  }

  // Every object has a hash from its birth, and an initializer's objects have all the same.
  public static int visibleHash(Object object) {
    return initializers > 0 || Machine.current == null ? 1 : identityHashCode(object);
  }

  public static int hashOf(Object object) {
    return visibleHash(object);
  }

  public static boolean isUnhashed(Object object) {
    return false;
  }

  public static boolean setFirstHash(Object object, int hash) {
    return false;
  }

  public static boolean trySetHash(Object object, int hash) {
    return false;
  }

  /** Time stands still. */
  public static long nanoTime() {
    return 0;
  }

  public static long lastCollection() {
    return 0;
  }

  public static void pause(int losses) {}

  public static void spin(int pauses) {}

  public static void sleep(long nanos) {}

  public static long nextLong(Object random, long origin, long bound) {
    return origin + Machine.current.chooseNumber(bound - origin - 1);
  }

  public static long nextLong(Object random, long bound) {
    return nextLong(random, 0, bound);
  }

  public static int nextInt(Object random, int origin, int bound) {
    return (int) nextLong(random, origin, bound);
  }

  public static int nextInt(Object random, int bound) {
    return (int) nextLong(random, 0, bound);
  }

  public static boolean nextBoolean(Object random) {
    return Machine.current.choose(2) == 1;
  }

  /** Returns first the value for which nothing with a probability happens, then the opposite. */
  public static double nextDouble(Object random) {
    return nextBoolean(random) ? 0 : Math.nextDown(1.0);
  }
}
