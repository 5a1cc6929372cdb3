package org.tacitstm.verification.sandbox;

import java.util.Arrays;

/**
 * A coroutine over sandboxed code. To suspend, each method on the stack saves its frame here and
 * returns; to resume, each is called again and jumps back to its call. A switch therefore involves
 * no other thread, and a fiber may be abandoned at any point.
 *
 * <p>The public static members serve the code that {@link Resumable} emits.
 */
public final class Fiber {
  public static boolean suspending;
  public static boolean resuming;

  /** How many frames that cannot be saved, those of constructors, are on the stack. */
  public static int pinned;

  private static Fiber running;

  private final Runnable body;
  private long[] primitives = new long[32];
  private Object[] references = new Object[32];
  private int primitiveCount;
  private int referenceCount;
  private boolean suspended;

  public Fiber(Runnable body) {
    this.body = body;
  }

  /** Runs until the body suspends or ends, and tells whether it has ended. */
  public boolean run() {
    running = this;
    resuming = suspended;
    try {
      body.run();
      suspended = suspending;
      return !suspended;
    } finally {
      suspending = false;
      resuming = false;
      pinned = 0;
    }
  }

  /** Tells a method that suspended whether this call is the repeat that resumes it. */
  public static boolean justResumed() {
    boolean resumed = resuming;
    resuming = false;
    return resumed;
  }

  public static void pushLong(long value) {
    Fiber fiber = running;
    if (fiber.primitiveCount == fiber.primitives.length) {
      fiber.primitives = Arrays.copyOf(fiber.primitives, 2 * fiber.primitiveCount);
    }
    fiber.primitives[fiber.primitiveCount++] = value;
  }

  public static void pushInt(int value) {
    pushLong(value);
  }

  public static void pushFloat(float value) {
    pushLong(Float.floatToRawIntBits(value));
  }

  public static void pushDouble(double value) {
    pushLong(Double.doubleToRawLongBits(value));
  }

  public static void pushReference(Object value) {
    Fiber fiber = running;
    if (fiber.referenceCount == fiber.references.length) {
      fiber.references = Arrays.copyOf(fiber.references, 2 * fiber.referenceCount);
    }
    fiber.references[fiber.referenceCount++] = value;
  }

  public static long popLong() {
    return running.primitives[--running.primitiveCount];
  }

  public static int popInt() {
    return (int) popLong();
  }

  public static float popFloat() {
    return Float.intBitsToFloat(popInt());
  }

  public static double popDouble() {
    return Double.longBitsToDouble(popLong());
  }

  public static Object popReference() {
    return running.references[--running.referenceCount];
  }

  public static Error lostFrame() {
    return new AssertionError("a step was taken below a JDK method, whose frame cannot be saved");
  }
}
