package org.tacitstm.it.stacks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.stacks.DepthScenarios.DEFAULT_STACK;
import static org.tacitstm.it.stacks.DepthScenarios.DEPTH;
import static org.tacitstm.it.stacks.DepthScenarios.onStack;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Rollback;

/** Recursions through several methods: how deep they go, and that they mean what they did. */
class RecursionScenarios {
  private int count;
  private Function<Integer, Integer> countDown;
  private Function<Integer, Object> boxing;
  private IntConsumer discarding;

  interface Term {
    int accept(Visitor visitor);
  }

  interface Visitor {
    int visitSuccessor(Successor term);

    int visitNegation(Negation term);
  }

  record Successor(Term operand) implements Term {
    @Override
    public int accept(Visitor visitor) {
      return visitor.visitSuccessor(this);
    }
  }

  record Negation(Term operand) implements Term {
    @Override
    public int accept(Visitor visitor) {
      return visitor.visitNegation(this);
    }
  }

  abstract static class Measuring implements Visitor {
    @Override
    public int visitSuccessor(Successor term) {
      return 1 + term.operand().accept(this);
    }

    @Override
    public int visitNegation(Negation term) {
      return 1 + term.operand().accept(this);
    }
  }

  static final class Height extends Measuring {}

  static final class Successors extends Measuring {
    @Override
    public int visitNegation(Negation term) {
      return term.operand().accept(this);
    }
  }

  private static Term alternating(int height, Term leaf) {
    Term term = leaf;
    for (int i = 0; i < height; i++) {
      term = i % 2 == 0 ? new Successor(term) : new Negation(term);
    }
    return term;
  }

  @Test
  void aVisitorRecurses() {
    int height = DEPTH / 2; // Each level is two calls.
    Term term = alternating(height, visitor -> 0);
    assertReturns(height, () -> term.accept(new Height()));
    assertEquals(5, Stm.atomic(() -> alternating(10, visitor -> 0).accept(new Successors())));
  }

  @Test
  void aNullInARecursionFailsAsInPlainCode() {
    Term term = alternating(20, null);
    IntSupplier measure = () -> term.accept(new Height());
    Throwable plain = assertThrows(NullPointerException.class, measure::getAsInt);
    Throwable atomic =
        assertThrows(NullPointerException.class, () -> Stm.atomic(measure::getAsInt));
    assertEquals(plain.getMessage(), atomic.getMessage());
    assertEquals(top(40, plain), top(40, atomic));
  }

  private static List<String> top(int frames, Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .limit(frames)
        .map(frame -> frame.getClassName() + "." + frame.getMethodName() + frame.getLineNumber())
        .toList();
  }

  @Atomic
  int countAlone(int n) {
    count++;
    return n == 1 ? 1 : 1 + countAlone(n - 1);
  }

  @Test
  void anAtomicMethodThatStoresRecurses() {
    assertCounts(() -> countAlone(DEPTH));
  }

  @Atomic
  int ping(int n) {
    count++;
    return 1 + pong(n - 1);
  }

  @Atomic
  int pong(int n) {
    count++;
    return n == 1 ? 1 : 1 + ping(n - 1);
  }

  @Test
  void twoAtomicMethodsCallEachOther() {
    assertCounts(() -> ping(DEPTH));
  }

  @Test
  void aLambdaCallsItself() {
    countDown = n -> n == 0 ? 0 : 1 + countDown.apply(n - 1);
    assertReturns(DEPTH, () -> countDown.apply(DEPTH));
  }

  private static int throughLambda(int n) {
    IntUnaryOperator next = step -> throughLambda(n - step);
    return n == 0 ? 0 : 1 + next.applyAsInt(1);
  }

  @Test
  void aMethodRecursesThroughALambda() {
    assertReturns(DEPTH, () -> throughLambda(DEPTH));
  }

  private int throughBlock(int n) {
    count++;
    return n == 1 ? 1 : 1 + Stm.atomic(() -> throughBlock(n - 1));
  }

  @Test
  void blocksNest() {
    assertCounts(() -> throughBlock(DEPTH));
  }

  private void discardBelow(int level) {
    Stm.atomic(
        () -> {
          count++;
          if (level == 12) {
            throw new Rollback();
          } else if (level == 6) {
            Stm.setRollbackOnly();
          }
          try {
            discardBelow(level + 1);
          } catch (Rollback rollback) {
            if (level != 9) {
              throw rollback;
            }
            assertEquals(9, count);
          }
        });
  }

  @Test
  void eachNestedBlockIsAScope() {
    discardBelow(1);
    assertEquals(5, count);
  }

  private long widened(long n) {
    return n == 0 ? 0 : n + (Long) boxing.apply((int) n - 1);
  }

  private long discarded(double n) {
    if (n > 0) {
      count++;
      discarding.accept((int) n - 1);
    }
    return count;
  }

  @Test
  void aMethodReferenceConvertsWhatPassesThroughIt() {
    boxing = this::widened;
    discarding = this::discarded;
    LongSupplier both = () -> 1_000 * widened(10) + discarded(7);
    assertEquals(55_007L, Stm.atomic(both::getAsLong));
  }

  @SuppressWarnings("ReturnValueIgnored") // The rollback discards it.
  private void assertCounts(Supplier<Integer> recursion) {
    onStack(DEFAULT_STACK, () -> rolledBack(recursion::get));
    assertEquals(0, count);
    assertReturns(DEPTH, recursion);
    assertEquals(3 * DEPTH, count);
  }

  /** Runs it three times, since a frame's size changes when its method is compiled. */
  private static void assertReturns(int expected, Supplier<Integer> recursion) {
    for (int run = 0; run < 3; run++) {
      onStack(DEFAULT_STACK, () -> assertEquals(expected, Stm.atomic(recursion)));
    }
  }
}
