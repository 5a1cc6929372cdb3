package org.tacitstm.it.stacks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;
import static org.tacitstm.it.support.Transactions.unchecked;

import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.annotation.Untracked;
import org.tacitstm.it.support.Rollback;

/** Recursion in code that has never run, and transactions on small or nearly full stacks. */
class DepthScenarios {
  static final int DEPTH = 3_000;
  static final long DEFAULT_STACK = 1024 * 1024;
  private static final long SMALL_STACK = 256 * 1024;

  private final ThreadLocal<String> user = new ThreadLocal<>();
  private int count;
  private int confirmations;
  @Untracked private int undone;
  @Untracked private boolean began;

  interface Chain {
    long weigh(long factor, Object unused, double share);
  }

  static class Link implements Chain {
    final Chain next;

    Link(Chain next) {
      this.next = next;
    }

    @Override
    public long weigh(long factor, Object unused, double share) {
      return factor + next.weigh(factor, unused, share);
    }
  }

  static final class Heavy extends Link {
    Heavy(Chain next) {
      super(next);
    }

    @Override
    public long weigh(long factor, Object unused, double share) {
      return 1_000_000 + super.weigh(factor, unused, share);
    }
  }

  private static int sum(int n) {
    return n == 0 ? 0 : 1 + sum(n - 1);
  }

  @Test
  void aStaticMethodRecurses() {
    onStack(DEFAULT_STACK, () -> assertEquals(DEPTH, Stm.atomic(() -> sum(DEPTH))));
  }

  @Test
  void aRecursiveCallKeepsItsArgumentsAndFindsOverrides() {
    Chain end = (factor, unused, share) -> (long) share;
    Chain chain = new Link(new Link(new Heavy(new Link(new Heavy(end)))));
    assertEquals(2_000_017, Stm.atomic(() -> chain.weigh(2, "", 7)));
  }

  interface Sized {
    int size();
  }

  record Cons(Sized rest) implements Sized {
    @Override
    public int size() {
      return 1 + rest.size();
    }
  }

  @Test
  void anInterfaceMethodRecurses() {
    Sized built = () -> 0;
    for (int i = 0; i < DEPTH; i++) {
      built = new Cons(built);
    }
    Sized list = built;
    onStack(DEFAULT_STACK, () -> assertEquals(DEPTH, Stm.atomic(list::size)));
  }

  static final class Even {
    static boolean holds(int n) {
      return n == 0 || Odd.holds(n - 1);
    }
  }

  static final class Odd {
    static boolean holds(int n) {
      return n != 0 && Even.holds(n - 1);
    }
  }

  @Test
  void twoClassesRecurseIntoEachOther() {
    onStack(DEFAULT_STACK, () -> assertTrue(Stm.atomic(() -> Even.holds(DEPTH))));
  }

  @Atomic
  private int nest(int n) {
    count++;
    return n == 1 ? 1 : 1 + nest(n - 1);
  }

  @Atomic
  private int measure(int n) {
    return n == 0 ? count : 1 + measure(n - 1);
  }

  @Test
  void atomicCallsNest() {
    onStack(DEFAULT_STACK, () -> assertEquals(DEPTH, measure(DEPTH)));
  }

  @Atomic
  @SuppressWarnings("InfiniteRecursion") // It ends by throwing.
  private void failBelow(int level, int catcher) {
    count++;
    if (level == 9) {
      throw new Rollback();
    }
    try {
      failBelow(level + 1, catcher);
    } catch (Rollback rollback) {
      if (level != catcher) {
        throw rollback;
      }
    }
  }

  @Test
  void eachLevelOfARecursionIsAScope() {
    failBelow(1, 4);
    assertEquals(4, count);
    rolledBack(() -> failBelow(1, 4));
    assertEquals(4, count);
  }

  @Test
  void anEndlessAtomicRecursionIsUndone() {
    onStack(SMALL_STACK, () -> assertThrows(StackOverflowError.class, () -> nest(0)));
    assertEquals(0, count);
    assertEquals(2, nest(2));
  }

  @Test
  void aFirstCallFitsASmallStack() {
    onStack(SMALL_STACK, () -> committed(() -> count += String.format("%5d", count).length()));
    assertEquals(5, count);
  }

  @Atomic
  private void order(int depth) {
    count++;
    Stm.afterCommit(() -> confirmations++);
    user.set("user");
    began = true;
    count += sum(depth) - depth;
  }

  @SuppressWarnings("InfiniteRecursion") // It finds the end of the stack.
  private void orderAtTheLimit() {
    try {
      orderAtTheLimit();
    } catch (StackOverflowError limit) {
      undone += began ? 1 : 0;
    }
    if (undone < 200) {
      began = false;
      order(Integer.MAX_VALUE);
    }
  }

  @Test
  void anUndoAtTheEndOfTheStackIsComplete() {
    onStack(
        SMALL_STACK,
        () -> {
          order(1);
          user.remove();
          began = false;
          orderAtTheLimit();
          assertNull(user.get());
          order(1);
        });
    assertTrue(undone >= 200);
    assertEquals(2, count);
    assertEquals(2, confirmations);
  }

  static void onStack(long bytes, Runnable work) {
    FutureTask<Void> task = new FutureTask<>(work, null);
    new Thread(null, task, "stack of " + bytes, bytes).start();
    unchecked(task::get);
  }
}
