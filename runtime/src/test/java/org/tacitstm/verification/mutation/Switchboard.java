package org.tacitstm.verification.mutation;

import java.util.BitSet;
import org.objectweb.asm.Opcodes;
import org.tacitstm.verification.explorer.Environment;

/**
 * What mutated code calls to learn whether a mutant is the active one. Each call also notes the
 * mutants that would have made a difference there, so that a mutant need not run where it makes
 * none.
 */
public final class Switchboard {
  static final int NONE = -1;

  private static final BitSet DIFFERING = new BitSet();
  private static int active = NONE;

  private Switchboard() {}

  /** Precedes an execution. */
  static void activate(int mutant) {
    active = mutant;
    DIFFERING.clear();
  }

  /** Returns the mutants that would have changed the last execution, if none was active. */
  static BitSet differing() {
    return DIFFERING;
  }

  public static boolean isActive(int mutant) {
    Environment.requireProgress(); // A mutant can loop without taking a step.
    if (active == NONE) {
      DIFFERING.set(mutant);
    }
    return active == mutant;
  }

  /** Stands for a jump on an int, as the opcode from {@code IFEQ} to {@code IFLE} makes it. */
  public static boolean jumps(int value, int opcode, int first) {
    boolean jumps =
        switch (opcode) {
          case Opcodes.IFEQ -> value == 0;
          case Opcodes.IFNE -> value != 0;
          case Opcodes.IFLT -> value < 0;
          case Opcodes.IFGE -> value >= 0;
          case Opcodes.IFGT -> value > 0;
          default -> value <= 0;
        };
    return jumps != isActive(jumps ? first + 1 : first);
  }

  /** The same, with a third mutant that decides the other way for equal operands. */
  public static boolean jumpsOnOrder(int comparison, int opcode, int first) {
    return jumps(comparison, opcode, first) != (comparison == 0 && isActive(first + 2));
  }

  public static int compare(Object left, Object right) {
    return left == right ? 0 : 1;
  }

  public static long max(long left, long right, int first) {
    return either(left, right, Math.max(left, right), first);
  }

  public static long min(long left, long right, int first) {
    return either(left, right, Math.min(left, right), first);
  }

  /** Returns the right operand of an addition or subtraction, which the mutant leaves out. */
  public static long term(long value, int mutant) {
    return value != 0 && isActive(mutant) ? 0 : value;
  }

  private static long either(long left, long right, long result, int first) {
    if (result != left && isActive(first)) {
      return left;
    }
    return result != right && isActive(first + 1) ? right : result;
  }
}
